import type { Rng } from "@ballast-rl/core";
import { Mlp, type Parameter } from "@ballast-rl/nn";
import { type Algebra, pieces } from "./algebra.js";

/** One linear layer. */
export const dense = (inputs: number, outputs: number, rng: Rng): Mlp => new Mlp({ inputs, hidden: [], outputs }, rng);

export const parametersOf = (
  ...parts: readonly ({ readonly parameters: readonly Parameter[] } | undefined)[]
): Parameter[] => parts.flatMap((part) => part?.parameters ?? []);

/** A gated recurrent unit. It keeps no state of its own. */
export interface Gru {
  readonly parameters: readonly Parameter[];
  step<T>(ops: Algebra<T>, input: T, memory: T): T;
}

export function createGru(inputs: number, size: number, rng: Rng): Gru {
  const [gates, proposal] = [2 * size, size].map((outputs) => dense(inputs + size, outputs, rng));
  return {
    parameters: parametersOf(gates, proposal),
    step(ops, input, memory) {
      const [reset, update] = pieces(
        ops,
        ops.apply("sigmoid", ops.network(gates, ops.concat([input, memory]))),
        2,
        size,
      );
      const proposed = ops.apply("tanh", ops.network(proposal, ops.concat([input, ops.multiply(reset, memory)])));
      return ops.add(memory, ops.multiply(update, ops.subtract(proposed, memory)));
    },
  };
}
