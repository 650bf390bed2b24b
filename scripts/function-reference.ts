// The function reference, from the functions' JSDoc: a page for Excel's help links, and the same for the docs.
import type { IFunction } from "custom-functions-metadata";

const byName = (functions: readonly IFunction[]): IFunction[] =>
  functions.toSorted((one, other) => (one.id < other.id ? -1 : 1));

const signatureOf = ({ id, parameters }: IFunction): string =>
  `${id}(${parameters.map(({ name, optional }) => (optional ? `[${name}]` : name)).join(", ")})`;

export function referenceMarkdown(functions: readonly IFunction[]): string {
  const entries = byName(functions).map((entry) => {
    const parameters = entry.parameters.map(({ name, description }) => `- \`${name}\`: ${description}`);
    return `## ${entry.id}\n\n\`${signatureOf(entry)}\`\n\n${entry.description}\n\n${parameters.join("\n")}\n`;
  });
  return [
    "# Functions\n\nThe build writes this page from the JSDoc in `functions/`. See [Inputs](inputs.md) for the tables.\n",
    ...entries,
  ].join("\n");
}

const escaped = (text = ""): string => text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);

const STYLE = `:root { color-scheme: light dark; font: 15px/1.5 "Segoe UI", -apple-system, "Open Sans", Arial, sans-serif }
body { max-width: 52rem; margin: 2rem auto; padding: 0 1rem } nav { columns: 11rem } nav a { display: block }
a, h1, h2 { color: light-dark(#107c41, #55b17e) } h2 { margin-top: 2.5rem } dd { margin: 0 }
code { display: block; padding: .5rem; background: #8882; border-radius: 4px }
dl { display: grid; grid-template-columns: 7rem 1fr; gap: .25rem } dt { font-weight: 600 }`;

export function referencePage(functions: readonly IFunction[]): string {
  const sorted = byName(functions);
  const entries = sorted.map((entry) => {
    const parameters = entry.parameters.map(
      ({ name, description }) => `<dt>${name}</dt><dd>${escaped(description)}</dd>`,
    );
    return `<h2 id="${entry.id}">${entry.id}</h2><p>${escaped(entry.description)}</p><code>=${signatureOf(entry)}</code><dl>${parameters.join("")}</dl>`;
  });
  return `<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src 'self'">
<title>Basketweave functions</title><link rel="icon" href="icons/icon-32.png"><style>${STYLE}</style></head>
<body><h1>Basketweave functions</h1><p>The task pane's Functions tab inserts a working example of each.</p>
<nav>${sorted.map(({ id }) => `<a href="#${id}">${id}</a>`).join("")}</nav>
${entries.join("\n")}
</body></html>
`;
}
