/** A root of `f` between two points at which it has opposite signs (Brent 1973, chapter 4). */
export function findRoot(f: (x: number) => number, from: number, to: number, tolerance = 0): number {
  let [previous, best] = [from, to];
  let [fPrevious, fBest] = [f(previous), f(best)];
  if (fPrevious === 0) return from;
  if (!(Math.sign(fPrevious) * Math.sign(fBest) <= 0)) throw new RangeError(`No root between ${from} and ${to}`);
  let [opposite, fOpposite] = [previous, fPrevious];
  let step = best - previous;
  let stepBefore = step;
  for (;;) {
    if (Math.abs(fOpposite) < Math.abs(fBest)) {
      [previous, best, opposite] = [best, opposite, best];
      [fPrevious, fBest, fOpposite] = [fBest, fOpposite, fBest];
    }
    const smallestStep = Number.EPSILON * Math.abs(best) + tolerance / 2 + Number.MIN_VALUE;
    const half = (opposite - best) / 2;
    if (fBest === 0 || Math.abs(half) <= smallestStep) return best;

    const secant = (fBest * (previous - best)) / (fBest - fPrevious);
    const oppositeSecant = (fBest * (opposite - best)) / (fBest - fOpposite);
    // Neville's step from two secants to inverse quadratic interpolation.
    const guess =
      previous === opposite ? secant : (fOpposite * secant - fPrevious * oppositeSecant) / (fOpposite - fPrevious);
    const isInside = guess / half > 0 && guess / half < 1.5;
    const isShrinking = Math.abs(stepBefore) >= smallestStep && Math.abs(guess) < Math.abs(stepBefore) / 2;
    [stepBefore, step] = isInside && isShrinking ? [step, guess] : [half, half];

    [previous, fPrevious] = [best, fBest];
    best += Math.abs(step) > smallestStep ? step : Math.sign(half) * smallestStep;
    fBest = f(best);
    if (Number.isNaN(fBest)) throw new RangeError(`The function is undefined at ${best}`);
    if (fBest > 0 === fOpposite > 0) {
      [opposite, fOpposite] = [previous, fPrevious];
      step = stepBefore = best - previous;
    }
  }
}
