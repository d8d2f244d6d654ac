import type { Rng } from "@ballast-rl/core";
import { copyRows } from "@ballast-rl/nn-native";

/** A row-major table. */
export interface Table {
  readonly values: Float32Array;
  readonly width: number;
}

/** Copies the given rows of a table into `to`, starting at row `at`. */
export function gatherRows({ values, width }: Table, rows: Uint32Array, to: Float32Array, at = 0): void {
  copyRows(values, width, rows, to, at);
}

/** Tables with the same rows, by the name of the step input that each feeds. */
export class Tables<Name extends string> {
  private readonly entries: readonly (readonly [Name, Table])[];

  constructor(tables: Readonly<Record<Name, Table>>) {
    this.entries = Object.entries(tables) as [Name, Table][];
  }

  /** Input shapes for a step: the given leading axes, then each table's width. */
  shapes(...leading: number[]): Record<Name, number[]> {
    return Object.fromEntries(this.entries.map(([name, { width }]) => [name, [...leading, width]])) as Record<
      Name,
      number[]
    >;
  }

  /** Copies the given rows of every table into a step's inputs, starting at row `at`. */
  gather(rows: Uint32Array, inputs: Readonly<Record<Name, Float32Array>>, at = 0): void {
    for (const [name, table] of this.entries) gatherRows(table, rows, inputs[name], at);
  }
}

/** Draws the index of one of `weights`, in proportion to it. They must not all be zero. */
export function weightedDraw(weights: ArrayLike<number>): (rng: Rng) => number {
  const totals = new Float64Array(weights.length);
  for (let index = 0, sum = 0; index < totals.length; index++) {
    sum += weights[index];
    totals[index] = sum;
  }
  return (rng) => {
    const target = rng.uniform() * totals[totals.length - 1];
    let [low, high] = [0, totals.length - 1];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (totals[middle] > target) high = middle;
      else low = middle + 1;
    }
    return low;
  };
}
