// The nearest point of a convex set that is known only through the constraints a point breaks, by the dual active-set
// method of Goldfarb and Idnani (1983). Constraints are asked for as needed, so there may be infinitely many.
import { solveLowerTransposed } from "./matrices";
import { addScaled, dot, norm, type Vector } from "./vectors";

/** normal · x ≥ bound */
export interface Constraint {
  readonly normal: Vector;
  readonly bound: number;
}

/** The constraint that a point breaks most, or undefined when it is in the set. */
export type WorstViolation = (point: Vector) => Constraint | undefined;

const MOST_STEPS = 1000;

/** Gram–Schmidt, run twice for accuracy. `factor` holds each vector's coordinates in the basis so far. */
class Span {
  private readonly basis: Vector[] = [];
  private readonly factor: Vector[] = [];

  split(vector: Vector): { coordinates: number[]; rest: Vector } {
    const coordinates = this.basis.map(() => 0);
    const rest = [...vector];
    for (let pass = 0; pass < 2; pass++) {
      this.basis.forEach((unit, k) => {
        const along = dot(unit, rest);
        coordinates[k] += along;
        for (let i = 0; i < rest.length; i++) rest[i] -= along * unit[i];
      });
    }
    return { coordinates, rest };
  }

  /** The multiples of the added vectors that have these coordinates. */
  multiplesFor(coordinates: Vector): Vector {
    return solveLowerTransposed(this.factor, coordinates);
  }

  add(vector: Vector): void {
    const { coordinates, rest } = this.split(vector);
    const length = norm(rest);
    this.basis.push(rest.map((entry) => entry / length));
    this.factor.push([...coordinates, length]);
  }

  truncate(count: number): void {
    this.basis.length = this.factor.length = count;
  }
}

/** Undefined when the set is empty or the search does not settle. */
export function projectOnto(worstViolation: WorstViolation, target: Vector): Vector | undefined {
  let point = target;
  const active: { normal: Vector; multiplier: number }[] = [];
  const span = new Span();
  let entering = worstViolation(point);
  let multiplier = 0;
  for (let step = 0; entering && step < MOST_STEPS; step++) {
    const { normal, bound } = entering;
    const { coordinates, rest } = span.split(normal);
    const shifts = span.multiplesFor(coordinates);
    const room = dot(rest, rest);
    const toSatisfy = room > 1e-24 * dot(normal, normal) ? (bound - dot(normal, point)) / room : Infinity;
    const toRelease = active.map((held, k) => (shifts[k] > 0 ? held.multiplier / shifts[k] : Infinity));
    const length = Math.min(toSatisfy, ...toRelease);
    if (!Number.isFinite(length)) return undefined;
    if (toSatisfy < Infinity) point = addScaled(point, rest, length);
    active.forEach((held, k) => (held.multiplier -= length * shifts[k]));
    multiplier += length;
    if (length === toSatisfy) {
      active.push({ normal, multiplier });
      span.add(normal);
      [entering, multiplier] = [worstViolation(point), 0];
    } else {
      const released = toRelease.indexOf(length);
      active.splice(released, 1);
      span.truncate(released);
      for (const held of active.slice(released)) span.add(held.normal);
    }
  }
  return entering ? undefined : point;
}

export function withinBounds(lowest: Vector, highest: Vector): WorstViolation {
  return (point) => {
    const excesses = point.map((entry, i) => Math.max(lowest[i] - entry, entry - highest[i]));
    const worst = excesses.indexOf(Math.max(...excesses));
    if (!(excesses[worst] > 1e-9)) return undefined;
    const sign = point[worst] < lowest[worst] ? 1 : -1;
    return { normal: point.map((_, i) => (i === worst ? sign : 0)), bound: sign > 0 ? lowest[worst] : -highest[worst] };
  };
}
