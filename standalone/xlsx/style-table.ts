// The few aspects of a cell's format that the pane and the sandbox know.
import type { Element } from "@xmldom/xmldom";
import type { CellStyle } from "../../taskpane/workbook/workbook";
import { STYLES } from "./new-parts";
import type { Package } from "./package";
import { add, attribute, child, children, ensure, setAttributes, type Attributes } from "./xml";

const BUILT_IN_FORMATS: Readonly<Record<string, string>> = {
  1: "0",
  2: "0.00",
  3: "#,##0",
  4: "#,##0.00",
  9: "0%",
  10: "0.00%",
  11: "0.00E+00",
  14: "yyyy-mm-dd",
  15: "d-mmm-yy",
  16: "d-mmm",
  17: "mmm-yy",
  20: "h:mm",
  21: "h:mm:ss",
  22: "yyyy-mm-dd h:mm",
  49: "@",
};
const FIRST_OWN_FORMAT = 164;
const LISTS = ["numFmts", "fonts", "fills", "borders", "cellStyleXfs", "cellXfs"];

const toArgb = (color: string): string => `FF${color.slice(1).toUpperCase()}`;

export class StyleTable {
  private readonly added = new Map<string, number>();

  constructor(
    private readonly parts: Package,
    private readonly workbookPath: string,
  ) {}

  /** By index. Theme colours are left out, and then so is a fill's text colour, which might not show without it. */
  readAll(): CellStyle[] {
    const [part] = this.parts.related(this.workbookPath, "styles");
    const [formats, fonts, fills, , , cells] = LISTS.map((name) =>
      children(part && child(this.parts.read(part.path), name)),
    );
    const colorOf = (element?: Element): string | undefined =>
      attribute(element, "rgb")?.replace(/^(..)?(?=.{6}$)/, "#");
    return cells.map((xf) => {
      const [font, formatId] = [fonts[Number(attribute(xf, "fontId"))], attribute(xf, "numFmtId") ?? "0"];
      const pattern = child(fills[Number(attribute(xf, "fillId"))], "patternFill");
      const isFilled = attribute(pattern, "patternType") === "solid";
      const [fill, color] = [isFilled ? colorOf(child(pattern, "fgColor")) : undefined, colorOf(child(font, "color"))];
      const align = attribute(child(xf, "alignment"), "horizontal");
      return {
        bold: !!child(font, "b") && !["0", "false"].includes(attribute(child(font, "b"), "val") ?? ""),
        size: Number(attribute(child(font, "sz"), "val")) || undefined,
        color: isFilled && !fill ? undefined : color,
        fill,
        align: align === "left" || align === "right" ? align : undefined,
        numberFormat:
          attribute(
            formats.find((format) => attribute(format, "numFmtId") === formatId),
            "formatCode",
          )?.replace(/^General$/i, "") ?? BUILT_IN_FORMATS[formatId],
      };
    });
  }

  indexOf(style: CellStyle): number {
    const key = JSON.stringify(style);
    const index = this.added.get(key) ?? (key === "{}" ? 0 : this.addStyle(style));
    this.added.set(key, index);
    return index;
  }

  private append(name: string, entry: string, attributes?: Attributes): [Element, number] {
    const { path } =
      this.parts.related(this.workbookPath, "styles")[0] ?? this.parts.addPart(this.workbookPath, STYLES);
    const list = ensure(this.parts.edit(path), name, LISTS.slice(0, LISTS.indexOf(name)));
    const index = children(list).length;
    setAttributes(list, { count: index + 1 });
    return [add(list, entry, attributes), index];
  }

  private addFormat(formatCode: string): number {
    const [format] = this.append("numFmts", "numFmt", { formatCode });
    const taken = children(format.parentNode as Element).map((entry) => Number(attribute(entry, "numFmtId") ?? 0));
    const numFmtId = Math.max(FIRST_OWN_FORMAT - 1, ...taken) + 1;
    setAttributes(format, { numFmtId });
    return numFmtId;
  }

  private addFill(color: string): number {
    const [fill, index] = this.append("fills", "fill");
    add(add(fill, "patternFill", { patternType: "solid" }), "fgColor", { rgb: toArgb(color) });
    return index;
  }

  private addStyle({ bold, size = 11, color, fill, align, numberFormat }: CellStyle): number {
    const [font, fontId] = this.append("fonts", "font");
    if (bold) add(font, "b");
    add(font, "sz", { val: size });
    if (color) add(font, "color", { rgb: toArgb(color) });
    add(font, "name", { val: "Calibri" });
    const ids = {
      numFmtId: numberFormat ? this.addFormat(numberFormat) : 0,
      fontId,
      fillId: fill ? this.addFill(fill) : 0,
    };
    const applied = { applyNumberFormat: 1, applyFont: 1, applyFill: 1, applyAlignment: 1 };
    const [xf, index] = this.append("cellXfs", "xf", { ...ids, borderId: 0, xfId: 0, ...applied });
    if (align) add(xf, "alignment", { horizontal: align });
    return index;
  }
}
