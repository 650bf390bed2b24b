/** The manifest with a namespace, so that functions are typed as PREFIX.GC.CALL. Without a prefix it is unchanged. */
export function withNamespace(manifest: string, prefix: string | undefined): string {
  if (!prefix) return manifest;
  if (!/^[A-Z][A-Z0-9]{0,30}$/.test(prefix))
    throw new Error(`The prefix "${prefix}" must be capital letters and digits.`);
  return manifest
    .replace("</Metadata>", `$&\n            <Namespace resid="Functions.Namespace"/>`)
    .replace("<bt:ShortStrings>", `$&\n        <bt:String id="Functions.Namespace" DefaultValue="${prefix}"/>`);
}
