/** Users' text must not steer the terminal. */
export const printable = (text: string): string => text.replace(/\p{Cc}/gu, " ");

const BAR_WIDTH = 30;
/** Milliseconds. */
const REDRAW_INTERVAL = 100;

/** Draws on standard error when that is a terminal, and wipes itself at the end. */
export function progressBar(): (done: number, total: number) => void {
  let drawn = -Infinity;
  return (done, total) => {
    if (!process.stderr.isTTY || (done < total && performance.now() - drawn < REDRAW_INTERVAL)) return;
    drawn = performance.now();
    const bar = "#".repeat(Math.floor((BAR_WIDTH * done) / Math.max(total, 1))).padEnd(BAR_WIDTH, ".");
    process.stderr.write(`\r\u001b[K${done < total ? `[${bar}] ${done} of ${total} formulas` : ""}`);
  };
}
