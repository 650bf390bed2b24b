// A cell's content and style, to and from Univer's form.
import { BooleanNumber, CellValueType, HorizontalAlign, type ICellData, type IStyleData } from "@univerjs/presets";
import { isFormula, type CellStyle, type Content } from "../../../taskpane/workbook/workbook";
import { shortDecimals } from "./short-numbers";

function toGridStyle({ bold, size, color, fill, align, numberFormat }: CellStyle): IStyleData {
  return {
    ...(bold && { bl: BooleanNumber.TRUE }),
    ...(size && { fs: size }),
    ...(color && { cl: { rgb: color } }),
    ...(fill && { bg: { rgb: fill } }),
    ...(align && { ht: align === "left" ? HorizontalAlign.LEFT : HorizontalAlign.RIGHT }),
    ...(numberFormat && { n: { pattern: numberFormat } }),
  };
}

/** A long number gets a format that shortens it, unless the style has one. */
function styleOf(content: Content, style: CellStyle = {}): IStyleData {
  const decimals = typeof content === "number" ? shortDecimals(content) : undefined;
  return toGridStyle({ numberFormat: decimals === undefined ? undefined : (0).toFixed(decimals), ...style });
}

export function toGridCell(content: Content, style?: CellStyle): ICellData {
  const cleared = { v: null, f: null, p: null, si: null, s: styleOf(content, style) };
  if (isFormula(content)) return { ...cleared, f: content.formula };
  if (content === null || content === "") return cleared;
  if (typeof content === "boolean") return { ...cleared, v: Number(content), t: CellValueType.BOOLEAN };
  return { ...cleared, v: content, t: typeof content === "number" ? CellValueType.NUMBER : CellValueType.STRING };
}

export function fromGridStyle({ bl, fs, cl, bg, ht, n }: IStyleData): CellStyle {
  const hex = (color?: string | null | void): string | undefined =>
    color && /^#[\da-f]{6}$/i.test(color) ? color : undefined;
  return {
    bold: bl ? true : undefined,
    size: fs,
    color: hex(cl?.rgb),
    fill: hex(bg?.rgb),
    align: ht === HorizontalAlign.LEFT ? "left" : ht === HorizontalAlign.RIGHT ? "right" : undefined,
    numberFormat: n?.pattern,
  };
}

export function constantOf({ v, t, p }: ICellData): Content {
  if (p?.body) return p.body.dataStream.replace(/\r\n$/, "").replaceAll("\r", "\n");
  if (v === undefined || v === null || v === "") return null;
  return t === CellValueType.BOOLEAN ? Boolean(Number(v)) : t === CellValueType.NUMBER ? Number(v) : v;
}
