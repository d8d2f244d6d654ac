import type { TabularMdp } from "@ballast-rl/core";

/** Q, and its robust backup T(Q) or an estimate of it. Each has an entry per state-action pair. */
export interface Iterate {
  readonly q: Float64Array;
  readonly backedUp: Float64Array;
}

/** Gives T(Q) from h, the best Q of each state. It is called once for each step, in order. */
export type Operator = (values: Float64Array, step: number) => Float64Array;

/**
 * Halpern's iteration pulls every backup a little towards the starting point, here 0:
 *
 *     Q(k) = k / (k + 2) · T(Q(k - 1))
 *
 * With no discount T is no contraction, and plain iteration may circle for ever. With the pull, T(Q) - Q flattens
 * to a constant, the best robust reward per step, at the rate 1 / k.
 *
 * "Provably Sample-Efficient Robust Reinforcement Learning with Average Reward", Theorem 4.2.
 */
export function* halpern(mdp: TabularMdp, operator: Operator): Generator<Iterate> {
  let backedUp: Float64Array = new Float64Array(mdp.pairActions.length);
  for (let step = 0; ; step++) {
    const q = backedUp.map((value) => (step / (step + 2)) * value);
    backedUp = operator(greedyOf(mdp, q).values, step);
    yield { q, backedUp };
  }
}

/** The paper's baseline, relative value iteration. It takes half steps, so that periodic chains converge. */
export function* relativeIteration(mdp: TabularMdp, operator: Operator): Generator<Iterate> {
  let q = new Float64Array(mdp.pairActions.length);
  for (let step = 0; ; step++) {
    const backedUp = operator(greedyOf(mdp, q).values, step);
    yield { q, backedUp };
    q = q.map((value, pair) => (value + backedUp[pair] - backedUp[0]) / 2);
  }
}

/** Each state's best Q, and the policy that takes it. */
export function greedyOf({ stateOffsets }: TabularMdp, q: Float64Array): Record<"values" | "policy", Float64Array> {
  const values = new Float64Array(stateOffsets.length - 1);
  const policy = new Float64Array(q.length);
  for (let state = 0; state < values.length; state++) {
    let best = stateOffsets[state];
    for (let pair = best + 1; pair < stateOffsets[state + 1]; pair++) if (q[pair] > q[best]) best = pair;
    values[state] = q[best];
    policy[best] = 1;
  }
  return { values, policy };
}

/** The numbers from `low` to `high`. */
export interface Interval {
  readonly low: number;
  readonly high: number;
}

/** The least and the greatest entry of `after - before`. */
export function changeOf(before: Float64Array, after: Float64Array): Interval {
  let [low, high] = [Infinity, -Infinity];
  for (let i = 0; i < before.length; i++) {
    low = Math.min(low, after[i] - before[i]);
    high = Math.max(high, after[i] - before[i]);
  }
  return { low, high };
}
