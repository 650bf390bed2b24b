// Adaptive methods choose their nodes by looking at the problem, so two nearby problems get different errors, and a
// difference of their prices is noise. Here the choices made for one price are recorded, and replayed for its bumps.

interface Tape {
  readonly choices: unknown[];
  next: number;
}

/** Pricing is synchronous, so there is at most one tape in use on a thread. */
let tape: Tape | undefined;

export function isTaping(): boolean {
  return tape !== undefined;
}

/** Makes a choice afresh or, in a replay, gives the one that was made at this point of the recording. */
export function choose<Choice>(make: () => Choice): Choice {
  const current = tape;
  if (!current) return make();
  if (current.next === current.choices.length) {
    // Choices made on the way to this one are not replayed.
    tape = undefined;
    try {
      current.choices.push(make());
    } finally {
      tape = current;
    }
  }
  return current.choices[current.next++] as Choice;
}

/** A runner whose first use records, and whose later uses replay. */
export function withSameChoices(): <Result>(work: () => Result) => Result {
  const choices: unknown[] = [];
  return (work) => {
    const outer = tape;
    tape = { choices, next: 0 };
    try {
      return work();
    } finally {
      tape = outer;
    }
  };
}
