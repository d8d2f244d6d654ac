import type { Rng } from "@ballast-rl/core";
import { memberOf } from "./model-set.js";
import { type Contest, type Standing, standingAt } from "./standing.js";

/** The worst model that a search found. */
export interface Search {
  readonly worst: Standing;
  readonly steps: number;
}

/** Step sizes apply to returns that are measured in `unit`. */
export interface Descent {
  readonly steps: number;
  readonly stepSize: number;
  readonly unit: number;
}

/**
 * Projected Langevin dynamics follows the gradient of the return downhill, with noise that can carry it out of a
 * local minimum, and keeps the worst model that it meets:
 *
 *     ξ ← project(ξ - η ∇J + √(2 η / β) · noise)
 *
 * Algorithm 3.1.
 */
export function langevin(contest: Contest, { steps, stepSize, unit }: Descent, coldness: number, rng: Rng): Search {
  const shake = Math.sqrt((2 * stepSize) / coldness);
  let now = standingAt(contest, contest.set.centre);
  let worst = now;
  for (let step = 0; step < steps; step++) {
    now = stepped(contest, now, stepSize / unit, () => shake * rng.normal());
    if (now.value < worst.value) worst = now;
  }
  return { worst, steps };
}

function stepped(contest: Contest, { point, gradient }: Standing, rate: number, noise: () => number): Standing {
  const moved = point.map((entry, i) => entry - rate * gradient[i] + noise());
  return standingAt(contest, memberOf(contest.set, "project", moved));
}

/** The move in the return, in units, at which projected gradient descent stops. */
const STILL = 2e-5;

/** The paper's baseline, from Wang, Ho and Petrik: the same steps without noise. */
export function projectedGradient(contest: Contest, { steps, stepSize, unit }: Descent): Search {
  let worst = standingAt(contest, contest.set.centre);
  for (let step = 1; step <= steps; step++) {
    const next = stepped(contest, worst, stepSize / unit, () => 0);
    if (worst.value - next.value <= STILL * unit)
      return { worst: next.value < worst.value ? next : worst, steps: step };
    worst = next;
  }
  return { worst, steps };
}

/** How far to go from `now` to `target`, where the return would fall by `gap` if it were linear. */
export type StepRule = (contest: Contest, now: Standing, target: Float64Array, gap: number) => Standing;

const between = ({ point }: Standing, target: Float64Array, share: number): Float64Array =>
  point.map((entry, i) => entry + share * (target[i] - entry));

function slopeAlong({ gradient }: Standing, from: Float64Array, to: Float64Array): number {
  let slope = 0;
  for (let i = 0; i < gradient.length; i++) slope += gradient[i] * (to[i] - from[i]);
  return slope;
}

/** Tries the whole step, then where the slope would be 0 if it were linear, and shortens that until the return falls. */
export const lineSearch: StepRule = (contest, now, target, gap) => {
  let best = now;
  for (let share = 1, tries = 0; tries < 40; tries++) {
    const tried = standingAt(contest, between(now, target, share));
    const slope = slopeAlong(tried, now.point, target);
    if (tried.value < best.value) best = tried;
    if (best !== now && (slope <= 0 || tries > 0)) break;
    share *= slope > 0 ? Math.max(1e-3, Math.min(0.9, gap / (gap + slope))) : 0.5;
  }
  return best;
};

/** The step of Theorem 3.8, which always gains, but little. `spread` is the range of the rewards. */
export const provenStep =
  (spread: number): StepRule =>
  (contest, now, target, gap) => {
    const { discount } = contest;
    const share = Math.min(1, ((gap / spread) * (1 - discount) ** 3) / (4 * discount ** 2));
    return standingAt(contest, between(now, target, share));
  };

/** The member that is worst if the return is linear, and how much worse than `now` it then is. */
export function steepest({ set }: Contest, now: Standing): { target: Float64Array; gap: number } {
  const target = memberOf(set, "lowest", now.gradient);
  return { target, gap: Math.max(0, -slopeAlong(now, now.point, target)) };
}

/**
 * Conservative policy iteration for the adversary, which is the Frank-Wolfe method. It ends at a stationary model,
 * which for a rectangular set is the worst one. Algorithm 3.2.
 */
export function frankWolfe(
  contest: Contest,
  start: Float64Array,
  steps: number,
  enough: number,
  rule: StepRule,
): Search {
  let worst = standingAt(contest, start);
  for (let step = 0; step < steps; step++) {
    const { target, gap } = steepest(contest, worst);
    const next = gap > enough ? rule(contest, worst, target, gap) : worst;
    if (next === worst) return { worst, steps: step };
    worst = next;
  }
  return { worst, steps };
}
