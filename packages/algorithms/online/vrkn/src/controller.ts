import type { Rng } from "@ballast-rl/core";
import type { Engine, Scaling } from "@ballast-rl/nn";
import type { RecurrentRule } from "@ballast-rl/runtime";
import type { Algebra } from "./algebra.js";
import type { Latent, State } from "./latent.js";
import type { VrknLogOptions } from "./options.js";
import type { WorldModel } from "./world-model.js";

/** Chooses actions from a world model's state. A state here is its two parts in one row. */
export interface Controller {
  /** Learns in imagination, from states that `fill` provides. It gives its losses. */
  learn(fill: (starts: Float32Array) => void, progress: number): Readonly<Record<string, Float32Array>>;
  /** The action's features, before any noise for exploring. */
  choose(state: Float32Array): ArrayLike<number>;
  save(): RecurrentRule["controller"];
}

export type ControllerFactory = (
  engine: Engine,
  model: WorldModel,
  scaling: Scaling,
  options: VrknLogOptions,
  rng: Rng,
) => Controller;

export const stateOf = <T>(ops: Algebra<T>, { widths: [first, second] }: Latent, joined: T): State<T> => [
  ops.slice(joined, 0, first),
  ops.slice(joined, first, second),
];

export const stateWidth = ({ widths }: Latent): number => widths[0] + widths[1];
