// Where Excel would round a long number to fit its column, Univer switches to scientific notation.
import { INTERCEPTOR_POINT, SheetInterceptorService } from "@univerjs/preset-sheets-core";
import { InterceptorEffectEnum, type Injector } from "@univerjs/presets";
import { clamp } from "../../../src/numerics/vectors";

const SHOWN_DIGITS = 7;
const SMALLEST_SHOWN_PLAINLY = 1e-5;

/** The decimals to show of a number that has too many, or undefined for one that reads well as it is. */
export function shortDecimals(value: number): number | undefined {
  if (Number.isInteger(value) || Math.abs(value) < SMALLEST_SHOWN_PLAINLY) return undefined;
  const decimals = clamp(SHOWN_DIGITS - 1 - Math.floor(Math.log10(Math.abs(value))), 0, SHOWN_DIGITS);
  return Number(value.toFixed(decimals)) === value ? undefined : decimals;
}

/** Only what is drawn changes, and only for computed cells, whose editor shows their formula. */
export function shortenComputedNumbers(injector: Injector): void {
  injector.get(SheetInterceptorService).intercept(INTERCEPTOR_POINT.CELL_CONTENT, {
    // After number formats, which turn the value into text, and before the last handler, at -1.
    priority: 0,
    effect: InterceptorEffectEnum.Value,
    displayOnly: true,
    handler(cell, { rawData }, next) {
      const isComputed = rawData?.f || rawData?.si || (rawData?.v ?? null) === null;
      const decimals = isComputed && typeof cell?.v === "number" ? shortDecimals(cell.v) : undefined;
      return next(decimals === undefined ? cell : { ...cell, v: Number(Number(cell?.v).toFixed(decimals)) });
    },
  });
}
