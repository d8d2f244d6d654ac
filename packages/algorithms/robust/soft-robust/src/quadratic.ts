import type { PolicyFile } from "@ballast-rl/core";

/** So small an input makes swish(x) + swish(-x) equal to x² / 2 to four digits, three deviations out. */
const SHRINK = 0.005;

/** The features 1, each z(i), each z(i)², and (z(i) + z(j))² for i < j. They span the quadratics. */
export class Quadratics {
  readonly size: number;
  private readonly columns: number;
  /** The columns that are added up in each square. */
  private readonly squares: readonly (readonly number[])[];

  constructor(columns: number) {
    const all = Array.from({ length: columns }, (_, i) => i);
    this.columns = columns;
    this.squares = [...all.map((i) => [i]), ...all.flatMap((j) => all.slice(0, j).map((i) => [i, j]))];
    this.size = 1 + columns + this.squares.length;
  }

  /** The features of `point`, or their means if each column has independent noise of the given variance. */
  of(point: Float64Array, variances?: Float64Array): Float64Array {
    const features = new Float64Array(this.size);
    features[0] = 1;
    features.set(point, 1);
    for (let k = 0; k < this.squares.length; k++) {
      const square = this.squares[k];
      let sum = 0;
      let variance = 0;
      for (let at = 0; at < square.length; at++) {
        sum += point[square[at]];
        if (variances) variance += variances[square[at]];
      }
      features[1 + this.columns + k] = sum * sum + variance;
    }
    return features;
  }

  /** A network whose outputs are these quadratics. A pair of swish units gives a square by its sum, and a line by its difference. */
  network(outputs: readonly Float64Array[]): Extract<PolicyFile["rule"], { kind: "network" }>["layers"] {
    const { columns, squares } = this;
    const units = squares.flatMap((square, k) => [1, -1].map((sign) => ({ square, k, sign })));
    const inward = Array.from({ length: columns }, (_, i) =>
      units.map(({ square, sign }) => (square.includes(i) ? sign * SHRINK : 0)),
    );
    const outward = units.flatMap(({ k, sign }) =>
      outputs.map(
        (weights) =>
          (2 * weights[1 + columns + k]) / SHRINK ** 2 + (k < columns ? (sign * weights[1 + k]) / SHRINK : 0),
      ),
    );
    return [
      { weights: inward.flat(), bias: units.map(() => 0), activation: "swish" },
      { weights: outward, bias: outputs.map(([constant]) => constant), activation: "linear" },
    ];
  }
}
