/** Letters and digits only, in lower case: what is left when case, spacing and punctuation do not count. */
export function squash(text: string): string {
  return text.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");
}

/** Whether one letter added, dropped or changed, or two neighbours swapped, turns one word into the other. */
export function isOneTypoAway(typed: string, known: string): boolean {
  if (typed === known || Math.abs(typed.length - known.length) > 1) return false;
  let at = 0;
  while (typed[at] === known[at]) at++;
  const restMatches = (skipTyped: number, skipKnown: number): boolean =>
    typed.slice(at + skipTyped) === known.slice(at + skipKnown);
  const isSwap = typed[at] === known[at + 1] && typed[at + 1] === known[at] && restMatches(2, 2);
  return isSwap || restMatches(1, 1) || restMatches(1, 0) || restMatches(0, 1);
}

/** "a, b or c" */
export function listOf(words: readonly string[], conjunction = "or"): string {
  return words.length < 2
    ? words.join("")
    : `${words.slice(0, -1).join(", ")} ${conjunction} ${words[words.length - 1]}`;
}
