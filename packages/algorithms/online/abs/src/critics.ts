import { BallastError } from "@ballast-rl/core";
import type { Plant, Trajectory } from "@ballast-rl/environments";
import type { Control } from "./linear-policies.js";
import type { KnownValue } from "./options.js";
import { moved, type Vector } from "./vectors.js";

/** Estimates of the central policy's action values, in the units of its returns. */
export interface Critics {
  /** Adds episodes to those that are learned from. */
  remember(trajectories: readonly Trajectory[]): void;
  /**
   * Turns to a new central policy.
   * @param returnScale - Above the size of any value.
   * @param discarded - A critic that should start afresh.
   */
  follow(control: Control, returnScale: number, discarded?: number): void;
  learn(): void;
  /** For each critic, the value of each row. */
  values(states: readonly Vector[], actions: readonly Vector[]): ArrayLike<number>[];
  /** For each row, the gradient in the action of the critics' weighted sum. */
  slopes(states: readonly Vector[], actions: readonly Vector[], shares: Vector): Vector[];
}

const NUDGE = 1e-5;

/** One critic that asks the user's function, and learns nothing. */
export function knownCritic(known: KnownValue, plant: Pick<Plant, "actionOf">): Critics {
  let current: ReturnType<KnownValue>;
  function valueAt(state: Vector, action: Vector): number {
    const value = current(state, plant.actionOf(action));
    if (Number.isFinite(value)) return value;
    throw new BallastError(
      "option",
      `knownValue gave ${value} for [${state.join(", ")}].`,
      "It must give a finite number.",
    );
  }
  return {
    remember() {},
    learn() {},
    follow(control) {
      current = known((state) => plant.actionOf(control(state)));
    },
    values: (states, actions) => [states.map((state, row) => valueAt(state, actions[row]))],
    slopes: (states, actions) =>
      actions.map((action, row) =>
        action.map((_, column) => {
          const axis = action.map((_, i) => Number(i === column));
          const [above, below] = [NUDGE, -NUDGE].map((length) => valueAt(states[row], moved(action, axis, length)));
          return (above - below) / (2 * NUDGE);
        }),
      ),
  };
}
