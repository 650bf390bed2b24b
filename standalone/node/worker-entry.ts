import { parentPort } from "node:worker_threads";
import nodeEndpoint from "comlink/dist/umd/node-adapter";
import { serveJobs } from "../../functions/jobs/serve-jobs";

if (parentPort) serveJobs(nodeEndpoint(parentPort));
