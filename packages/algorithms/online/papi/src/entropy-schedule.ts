import { BallastError, keep, type Space, spaceSize, type TrainingContext } from "@ballast-rl/core";
import { UNIT_ENTROPY } from "@ballast-rl/gaussians";
import type { PapiOptions } from "./options.js";

/** How the bound on entropy moves. */
export type EntropyRule = Exclude<PapiOptions["entropyRule"], "auto">;

/** The rule that was asked for, or else the paper's for this variant and kind of action. */
export function entropyRuleOf({ entropyRule, variant }: PapiOptions, { kind }: Space): EntropyRule {
  if (entropyRule === "exact" && kind === "discrete") {
    const problem = "The entropy of discrete actions cannot be held exactly: mixing can only raise it.";
    throw new BallastError("option", problem, "Use entropyRule=floor.");
  }
  if (entropyRule !== "auto") return entropyRule;
  if (kind === "discrete" || variant === "0-ppo") return "floor";
  return variant === "ppo" ? "halve" : "exact";
}

/** Gives β for each update in turn, from the entropy of the policy before it. `-Infinity` is no bound. */
export function entropySchedule(
  options: PapiOptions,
  action: Space,
  updates: number,
  run: Pick<TrainingContext, "checkpoints"> = {},
): (entropy: number) => number {
  const rule = entropyRuleOf(options, action);
  const { initialDeviation, finalRandomness, klBound } = options;
  const size = spaceSize(action);
  const gaussianEntropy = (deviation: number): number => size * (UNIT_ENTROPY + Math.log(deviation));
  const isDiscrete = action.kind === "discrete";
  const first = isDiscrete ? Math.log(size) : gaussianEntropy(initialDeviation);
  const last = isDiscrete ? first * finalRandomness : gaussianEntropy(initialDeviation * finalRandomness);
  // Half of a Gaussian's entropy depends on the units, so it is measured in those in which the first deviation is 1.
  const half = first - (isDiscrete ? first : gaussianEntropy(1)) / 2;
  const state = keep(run, { done: 0, bound: -Infinity });
  return (entropy) => {
    state.done++;
    if (rule === "floor" || rule === "exact") return first + ((last - first) * state.done) / updates;
    if (rule === "halve" && state.bound === -Infinity && entropy <= half) state.bound = entropy;
    state.bound -= klBound;
    return state.bound;
  };
}
