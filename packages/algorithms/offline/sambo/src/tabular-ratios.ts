import { BallastError, type TabularMdp } from "@ballast-rl/core";

/** A system, and the experience from which a policy for it is learned. Policies hold a probability for each pair. */
export interface ShiftedProblem {
  /** The true dynamics, p. Episodes start by its `initial`, or else in any state with actions. */
  readonly system: TabularMdp;
  /** The dynamics of the experience, q, with the system's states, actions and rewards. Defaults to the system. */
  readonly model?: TabularMdp;
  /** The policy that collects the experience. Defaults to the one that is being learned or judged. */
  readonly collector?: Float64Array;
}

function refuseUnlike(system: TabularMdp, model: TabularMdp): void {
  const layout = ({ states, actions, stateOffsets, pairActions }: TabularMdp): string =>
    JSON.stringify([states, actions, [...stateOffsets], [...pairActions]]);
  if (layout(system) !== layout(model)) {
    const problem = "The model's states and actions are not the system's.";
    throw new BallastError("data", problem, "Build one as the other's `sibling`, with the same actions in each state.");
  }
  if ([system, model].some(({ terminalValues }) => terminalValues?.some((value) => value !== 0))) {
    const problem = "The shifts-aware reward is not defined for terminal values.";
    throw new BallastError("unsupported", problem, "Pay them as the reward of the last move.");
  }
}

function chancesOf({ pairOffsets, successors, probabilities }: TabularMdp, pair: number): Map<number, number> {
  const chances = new Map<number, number>();
  for (let move = pairOffsets[pair]; move < pairOffsets[pair + 1]; move++)
    chances.set(successors[move], (chances.get(successors[move]) ?? 0) + probabilities[move]);
  return chances;
}

/** log p(s' | s, a) / q(s' | s, a) for each of the model's transitions. */
export function transitionLogRatios(system: TabularMdp, model: TabularMdp): Float64Array {
  refuseUnlike(system, model);
  const ratios = new Float64Array(model.successors.length);
  for (const pair of model.pairActions.keys()) {
    const [truly, supposedly] = [system, model].map((mdp) => chancesOf(mdp, pair));
    for (let move = model.pairOffsets[pair]; move < model.pairOffsets[pair + 1]; move++) {
      const next = model.successors[move];
      ratios[move] = Math.log((truly.get(next) ?? 0) / (supposedly.get(next) as number));
    }
  }
  return ratios;
}

export function logRewards({ rewards, probabilities }: TabularMdp): Float64Array {
  const unfit = rewards.find((reward, move) => reward <= 0 && probabilities[move] > 0);
  if (unfit === undefined) return rewards.map(Math.log);
  throw new BallastError(
    "data",
    `A reward of ${unfit} has no logarithm.`,
    "Add a constant to make every reward positive.",
  );
}
