import { BallastError, type Rng } from "@ballast-rl/core";
import { type AbstractMatrix, CholeskyDecomposition, Matrix } from "ml-matrix";

/** The entropy of one standard normal variable, ½ log 2πe. */
export const UNIT_ENTROPY: number = 0.5 * Math.log(2 * Math.PI * Math.E);

function invertLower(lower: Matrix): Matrix {
  const inverse = Matrix.zeros(lower.rows, lower.rows);
  for (let row = 0; row < lower.rows; row++) {
    for (let column = 0; column <= row; column++) {
      let rest = row === column ? 1 : 0;
      for (let k = column; k < row; k++) rest -= lower.get(row, k) * inverse.get(k, column);
      inverse.set(row, column, rest / lower.get(row, row));
    }
  }
  return inverse;
}

/** A positive definite matrix S = C Cᵀ. Its other forms are computed when first read, and must not be changed. */
export class Covariance {
  readonly size: number;
  /** C: lower triangular, with a positive diagonal. */
  readonly factor: Matrix;
  /** log |S|. */
  readonly logDeterminant: number;
  private readonly forms: { matrix?: Matrix; whitener?: Matrix; precision?: Matrix } = {};

  constructor(factor: Matrix) {
    this.size = factor.rows;
    this.factor = factor;
    this.logDeterminant = 2 * factor.diag().reduce((sum, entry) => sum + Math.log(entry), 0);
  }

  /** Factors the symmetric part of a matrix, or gives `undefined` if that is not positive definite. */
  static tryOf(matrix: AbstractMatrix | number[][]): Covariance | undefined {
    const given = Matrix.checkMatrix(matrix).clone();
    const symmetric = given.add(given.transpose()).mul(0.5);
    if (!Number.isFinite(symmetric.sum())) return undefined;
    const cholesky = new CholeskyDecomposition(symmetric);
    return cholesky.isPositiveDefinite() ? new Covariance(cholesky.lowerTriangularMatrix) : undefined;
  }

  /** @throws `BallastError` if the matrix's symmetric part is not positive definite. */
  static of(matrix: AbstractMatrix | number[][]): Covariance {
    const covariance = Covariance.tryOf(matrix);
    if (covariance) return covariance;
    throw new BallastError(
      "numerical",
      "A covariance matrix is not positive definite.",
      "Use more samples, take smaller steps, or let the entropy fall more slowly.",
    );
  }

  /** Of independent variables with these standard deviations. */
  static diagonal(deviations: ArrayLike<number>): Covariance {
    return new Covariance(Matrix.diag(Array.from(deviations)));
  }

  /** S. */
  get matrix(): Matrix {
    this.forms.matrix ??= this.factor.mmul(this.factor.transpose());
    return this.forms.matrix;
  }

  /** C⁻¹, which makes a deviation from the mean standard normal. */
  get whitener(): Matrix {
    this.forms.whitener ??= invertLower(this.factor);
    return this.forms.whitener;
  }

  /** S⁻¹. */
  get precision(): Matrix {
    this.forms.precision ??= this.whitener.transpose().mmul(this.whitener);
    return this.forms.precision;
  }

  /** Of any Gaussian with this covariance, in nats. */
  get entropy(): number {
    return this.size * UNIT_ENTROPY + this.logDeterminant / 2;
  }

  /** (x − y)ᵀ S⁻¹ (x − y). */
  squaredDistance(x: ArrayLike<number>, y: ArrayLike<number>): number {
    const { whitener } = this;
    let sum = 0;
    for (let row = 0; row < this.size; row++) {
      let white = 0;
      for (let column = 0; column <= row; column++) white += whitener.get(row, column) * (x[column] - y[column]);
      sum += white * white;
    }
    return sum;
  }

  /** A draw with mean zero. */
  noise(rng: Rng): number[] {
    const draw = new Array<number>(this.size).fill(0);
    for (let column = 0; column < this.size; column++) {
      const white = rng.normal();
      for (let row = column; row < this.size; row++) draw[row] += this.factor.get(row, column) * white;
    }
    return draw;
  }
}
