import { orThrow, type Plan, startShares, type TabularMdp, type TrainingContext } from "@ballast-rl/core";
import { actionValuesOf, type Backup, evaluatePolicy, solve } from "@ballast-rl/planning";
import { mean, riskValue } from "@ballast-rl/risk";
import type { SchemeOptions, SolverOptions } from "./options.js";
import { deployed, epsilonGreedy, radiusAt, schemeOf } from "./scheme.js";

/** A model, and how often each of its states was visited. */
export interface CountedProblem {
  readonly mdp: TabularMdp;
  readonly discount: number;
  readonly visits: Float64Array;
  readonly exemptBelow?: number;
  /** A policy to value, in place of finding one. It is paid for no entropy. */
  readonly policy?: Float64Array;
}

/** Eq. 18, or Eq. 22, to its fixed point. Both backups are contractions, so the solver's error bound holds. */
export function iterate(
  { mdp, discount, visits, exemptBelow, policy: given }: CountedProblem,
  options: SchemeOptions & SolverOptions,
  { emit }: TrainingContext,
): { plan: Plan; details: Record<string, number> } {
  const scheme = given ? epsilonGreedy(options) : schemeOf(options);
  const ofState = (byPair: Float64Array, state: number): Float64Array =>
    byPair.subarray(mdp.stateOffsets[state], mdp.stateOffsets[state + 1]);
  const actionValuesAt = orThrow(actionValuesOf({ ...mdp, intervals: undefined }, { discount }));
  let actionValues: Float64Array;
  const backup: Backup = {
    prepare(values) {
      actionValues = actionValuesAt(values);
    },
    improve(state, values, policy) {
      scheme.improve(ofState(actionValues, state), visits[state], ofState(policy, state));
      return backup.evaluate(state, values, policy);
    },
    evaluate: (state, _, policy) =>
      scheme.evaluate(
        ofState(actionValues, state),
        ofState(policy, state),
        radiusAt(visits[state], options, exemptBelow),
      ),
  };
  const largestReward = mdp.rewards.reduce((most, reward) => Math.max(most, Math.abs(reward)), 0);
  const { method, maxSweeps } = options;
  const tolerance = (1e-8 * (largestReward || 1)) / (1 - discount);
  const settings = { discount, method, maxSweeps, tolerance, backup: () => backup };
  const { warnings, ...plan } = orThrow(given ? evaluatePolicy(mdp, given, settings) : solve(mdp, settings));
  for (const text of warnings) emit({ kind: "warning", text });
  const details = { startValue: riskValue(mean(), plan.values, startShares(mdp)) };
  if (given) return { plan, details };
  const final = actionValuesAt(plan.values);
  const policy = plan.policy.slice();
  for (const state of mdp.states.keys())
    policy.set(deployed(ofState(policy, state), ofState(final, state), options), mdp.stateOffsets[state]);
  return { plan: { ...plan, policy }, details };
}
