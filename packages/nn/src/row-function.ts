import type { Rng } from "@ballast-rl/core";
import type * as tf from "@tensorflow/tfjs-core";
import type { Engine } from "./engine.js";

const BLOCK = 256;

/** A computation that treats each row alike. */
export interface RowDefinition<Name extends string> {
  readonly name: string;
  /** The numbers a row in each table. */
  readonly widths: Readonly<Record<Name, number>>;
  readonly rng: Rng;
  /** From `[rows, width]` tensors to one whose first axis is the rows. */
  body(rows: Readonly<Record<Name, tf.Tensor>>): tf.Tensor;
}

/** Gives the results for the first `count` rows of the tables, row-major. */
export type RowFunction<Name extends string> = (
  tables: Readonly<Record<Name, Float32Array>>,
  count: number,
) => Float32Array;

/** Compiles a computation for any number of rows, which it takes a block at a time. */
export function compileRows<Name extends string>(engine: Engine, definition: RowDefinition<Name>): RowFunction<Name> {
  const widths = Object.entries(definition.widths) as [Name, number][];
  const step = engine.compile({
    ...definition,
    inputs: Object.fromEntries(widths.map(([name, width]) => [name, [BLOCK, width]])) as Record<Name, number[]>,
    body: (rows) => ({ results: definition.body(rows) }),
  });
  return (tables, count) => {
    let all = new Float32Array(0);
    for (let first = 0; first < count; first += BLOCK) {
      const end = Math.min(first + BLOCK, count);
      for (const [name, width] of widths) step.inputs[name].set(tables[name].subarray(first * width, end * width));
      const { results } = step.run();
      const width = results.length / BLOCK;
      if (first === 0) all = new Float32Array(count * width);
      all.set(results.subarray(0, (end - first) * width), first * width);
    }
    return all;
  };
}
