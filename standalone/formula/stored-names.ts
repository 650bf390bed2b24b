// Function names as they are typed, and as an .xlsx stores them.
import { CATALOG } from "../../functions/catalog";
import { rewritten } from "./tokens";

export const ADD_IN_MARK = "_xldudf_";

/** Functions that are newer than the file format, and need a mark of their own. */
const NEWER =
  /^(BYCOL|BYROW|CHOOSECOLS|CHOOSEROWS|CONCAT|DAYS|DROP|EXPAND|[HV]STACK|IFNA|IFS|LAMBDA|LET|MAXIFS|MINIFS|RANDARRAY|SEQUENCE|SORTBY|SWITCH|TAKE|TEXTJOIN|TOCOL|TOROW|UNIQUE|XLOOKUP|XMATCH|XOR|(?!ERROR\.TYPE)\w+\.[\w.]+)$/;

export const storedNameOf = (id: string): string => ADD_IN_MARK + id.replaceAll(".", "_");

const IDS = new Map([...CATALOG.keys()].map((id) => [storedNameOf(id).toUpperCase(), id]));

export function typedNameOf(stored: string): string {
  const name = stored.toUpperCase();
  return IDS.get(name) ?? name.replace(/^(_XLFN\.)?(_XLWS\.)?/, "");
}

/** From what a user types, with its "=", to what the file holds. */
export function toStoredFormula(typed: string): string {
  const variables = new Set<string>();
  const enclosing: { name: string; commas: number }[] = [];
  const formula = typed.replace(/^=/, "");
  let called = "";
  return rewritten(formula, ({ text, start, isReference }, isCalled) => {
    const name = text.toUpperCase();
    const within = enclosing.at(-1);
    if (isCalled && /^\p{L}/u.test(text)) {
      called = name;
      if (CATALOG.has(name)) return storedNameOf(name);
      return ["FILTER", "SORT"].includes(name) ? `_xlfn._xlws.${name}` : NEWER.test(name) ? `_xlfn.${name}` : text;
    }
    if (text === "(" || text === "{") enclosing.push({ name: called, commas: 0 });
    else if (text === ")" || text === "}") enclosing.pop();
    else if (text === "," && within) within.commas++;
    called = "";
    if (isReference) return text.endsWith("#") ? `_xlfn.ANCHORARRAY(${text.slice(0, -1)})` : text;
    const mayDeclare = within?.name === "LAMBDA" || (within?.name === "LET" && within.commas % 2 === 0);
    if (mayDeclare && /^[\p{L}_]/u.test(text) && /^\s*,/.test(formula.slice(start + text.length))) variables.add(name);
    return variables.has(name) ? `_xlpm.${text}` : text;
  });
}

/** The reverse, without the "=". */
export function toTypedFormula(stored: string): string {
  const plain = rewritten(stored, ({ text }, isCalled) =>
    isCalled && text.startsWith("_") ? typedNameOf(text) : text.replace(/^_xlpm\./i, ""),
  );
  return plain.replace(/"(?:[^"]|"")*"|\bANCHORARRAY\(((?:'(?:[^']|'')*'|[^()'])+)\)/g, (whole, anchor?: string) =>
    anchor ? `${anchor}#` : whole,
  );
}
