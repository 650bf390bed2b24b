/** Names every skipped test at the end of a run, where it cannot be missed. In CI a skip is a failure. */
module.exports = class SkipReporter {
  onRunComplete(_contexts, { testResults }) {
    const skipped = testResults
      .flatMap((file) => file.testResults)
      .filter(({ status, fullName }) => status === "pending" && fullName.includes("[browser]"));
    if (skipped.length === 0 || process.argv.some((flag) => /^(-t|--testNamePattern)/.test(flag))) return;
    const rule = "!".repeat(100);
    const names = skipped.map(({ fullName }) => `  SKIPPED ${fullName}`);
    console.error(
      [
        rule,
        `${skipped.length} TESTS DID NOT RUN: no browser was found. Install Chromium, Chrome or Edge, or set CHROMIUM_PATH.`,
        ...names,
        rule,
      ].join("\n"),
    );
    if (process.env.CI) this.error = new Error("Browser tests may not be skipped in CI");
  }

  getLastError() {
    return this.error;
  }
};
