import { Matrix } from "ml-matrix";

/**
 * Xᵀ X, for an X that is written a row at a time and never stored. This is most of MOTO's work, and adding four rows in
 * one pass is several times as fast as building a matrix to multiply.
 */
export function gramOf(rows: number, width: number, write: (index: number, row: Float64Array) => void): Matrix {
  const sums = new Float64Array(width * width);
  const block = [0, 1, 2, 3].map(() => new Float64Array(width));
  for (let first = 0; first < rows; first += block.length) {
    for (let at = 0; at < block.length; at++) {
      if (first + at < rows) write(first + at, block[at]);
      else block[at].fill(0);
    }
    addLowerProducts(sums, block[0], block[1], block[2], block[3]);
  }
  const gram = new Matrix(width, width);
  for (let i = 0; i < width; i++) {
    for (let j = 0; j <= i; j++) gram.set(i, j, sums[i * width + j]).set(j, i, sums[i * width + j]);
  }
  return gram;
}

function addLowerProducts(
  sums: Float64Array,
  a: Float64Array,
  b: Float64Array,
  c: Float64Array,
  d: Float64Array,
): void {
  const width = a.length;
  for (let i = 0; i < width; i++) {
    const ai = a[i];
    const bi = b[i];
    const ci = c[i];
    const di = d[i];
    for (let j = 0, at = i * width; j <= i; j++, at++) sums[at] += ai * a[j] + bi * b[j] + (ci * c[j] + di * d[j]);
  }
}
