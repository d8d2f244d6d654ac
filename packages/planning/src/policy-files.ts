import {
  attempt,
  BallastError,
  type Label,
  type Learned,
  type Plan,
  type PolicyFile,
  type Result,
  type TabularMdp,
} from "@ballast-rl/core";
import { policyChoices, uniformPolicy } from "./policies.js";

/** A policy in the form that `runtime` deploys. Terminal states, where nothing is decided, are left out. */
export function policyFile(mdp: TabularMdp, policy: Float64Array): PolicyFile {
  const choices = policyChoices({ ...mdp, actions: [...mdp.actions.keys()] }, policy);
  return {
    format: "ballast-policy",
    formatVersion: 1,
    observation: {
      kind: "discrete",
      name: "state",
      labels: mdp.states.filter((_, state) => choices[state].length > 0),
    },
    action: { kind: "discrete", name: "action", labels: mdp.actions },
    rule: { kind: "table", choices: choices.filter((taken) => taken.length > 0) },
  };
}

/** What an algorithm whose source is a model returns. */
export function planned(mdp: TabularMdp, plan: Plan, details?: Learned["details"]): Learned {
  return { policy: policyFile(mdp, plan.policy), plan, details };
}

/**
 * A saved table policy as a probability for each of a model's state-action pairs, matched by label. In the
 * `unknownStates`, which the policy has no entry for, all actions are equally likely.
 */
export function policyInModel(
  mdp: TabularMdp,
  { observation, action, rule }: PolicyFile,
): Result<{ policy: Float64Array; unknownStates: Label[] }> {
  return attempt(() => {
    if (rule.kind !== "table" || observation.kind !== "discrete" || action.kind !== "discrete") {
      throw new BallastError(
        "unsupported",
        "Only a table of states and actions can be evaluated in a model.",
        "Use a policy from `solve` or `train --algo tabular`.",
      );
    }
    const rows = new Map(observation.labels.map((label, index) => [String(label), rule.choices[index]]));
    const policy = uniformPolicy(mdp);
    const unknownStates: Label[] = [];
    for (const [state, label] of mdp.states.entries()) {
      const [start, end] = mdp.stateOffsets.subarray(state, state + 2);
      const row = rows.get(String(label));
      if (start === end) continue;
      if (!row) {
        unknownStates.push(label);
        continue;
      }
      const available = Array.from(mdp.pairActions.subarray(start, end), (index) => String(mdp.actions[index]));
      policy.fill(0, start, end);
      for (const [index, share] of row.filter(([, probability]) => probability > 0)) {
        const at = available.indexOf(String(action.labels[index]));
        if (at < 0) {
          const problem = `In state ${JSON.stringify(label)} the policy takes action ${JSON.stringify(action.labels[index])}, which the model does not have there.`;
          throw new BallastError("data", problem, "Check that the policy and the model use the same ids.");
        }
        policy[start + at] += share;
      }
    }
    return { policy, unknownStates };
  });
}
