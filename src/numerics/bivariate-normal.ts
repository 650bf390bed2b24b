import { normalCdf } from "./normal";
import { integrateAdaptively } from "./quadrature/nested-adaptive";
import { clamp } from "./vectors";

/** P(X ≤ x, Y ≤ y) for standard normals, by Sheppard's integral over the angle asin(correlation). */
export function bivariateNormalCdf(x: number, y: number, correlation: number): number {
  const [px, py] = [normalCdf(x), normalCdf(y)];
  const [lowest, highest] = [Math.max(px + py - 1, 0), Math.min(px, py)];
  if (Math.abs(correlation) >= 1 || highest - lowest < 1e-16) return correlation > 0 ? highest : lowest;
  const side = correlation < 0 ? -1 : 1;
  // Written so that nothing cancels as the angle nears a right one.
  const integrand = (angle: number): number =>
    Math.exp(-((x - side * y) ** 2) / (2 * Math.cos(angle) ** 2) - (side * x * y) / (1 + Math.sin(angle)));
  const { value } = integrateAdaptively(integrand, [0, Math.asin(Math.abs(correlation))], 1e-13);
  return clamp(px * py + (side * value) / (2 * Math.PI), lowest, highest);
}
