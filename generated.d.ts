// Modules that the build generates or inlines.

declare module "#functions.json" {
  const metadata: { functions: import("custom-functions-metadata").IFunction[] };
  export default metadata;
}

declare module "#kernel.wasm" {
  const bytes: Uint8Array<ArrayBuffer>;
  export default bytes;
}

declare module "*.css";

/** The namespace that the manifest gives the functions, or "". */
declare const FUNCTION_PREFIX: string;
