import { attempt, BallastError, checkedNumber, type Result } from "@ballast-rl/core";

/** Lipschitz constants, under the sum of the distances in state and in action. */
export interface Lipschitz {
  readonly reward: number;
  readonly policy: number;
  readonly model: number;
}

/**
 * Theorems 1 and 2: how far a policy's return in a model may be from its true one. Its inputs are rarely known, so it
 * is a diagnostic. The paper's constant for the policy is replaced by 1 plus it, since (s, π(s)) moves with s.
 *
 * @param errors - Wasserstein distances: of the model from the system, and of the policy from the one that took the data.
 * @param branchLength - The length of rollouts that branch from real states. By default they run for ever.
 */
export function returnGap(
  constants: Lipschitz,
  errors: { readonly model: number; readonly policy: number },
  discount: number,
  branchLength?: number,
): Result<number> {
  return attempt(() => {
    const g = checkedNumber("The discount", discount, { min: 0, below: 1 });
    for (const value of [...Object.values(constants), ...Object.values(errors), branchLength ?? 0]) {
      checkedNumber("A constant, error or length", value, { min: 0 });
    }
    const pair = 1 + constants.policy;
    const growth = pair * constants.model;
    if (growth >= 1) {
      const problem = `The bound needs (1 + policy) × model below 1, and it is ${growth}.`;
      throw new BallastError(
        "unsupported",
        problem,
        "It applies only where the policy and the model together contract.",
      );
    }
    const compounded = g / ((1 - g) * (1 - g * growth));
    const drift = compounded * growth + 1 / (1 - g);
    if (branchLength === undefined)
      return constants.reward * (2 * drift * errors.policy + pair * compounded * errors.model);
    const k = branchLength;
    const during = (1 - g ** k) / (1 - g) - (1 - (g * growth) ** k) / (1 - g * growth);
    const after = (g ** k * (1 - growth ** k)) / (1 - g);
    return (
      constants.reward * (g ** k * drift * errors.policy + (pair * (during + after) * errors.model) / (1 - growth))
    );
  });
}
