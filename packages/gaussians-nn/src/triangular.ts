import * as tf from "@tensorflow/tfjs-core";

/** Inside a step: a square matrix of ones where `isSet`, and zeros elsewhere. */
export function mask(size: number, isSet: (row: number, column: number) => boolean): tf.Tensor {
  const entries = Array.from({ length: size * size }, (_, at) => Number(isSet(Math.floor(at / size), at % size)));
  return tf.tensor(entries, [size, size]);
}

/** Inside a step: the identity matrix. */
export const identity = (size: number): tf.Tensor => mask(size, (row, column) => row === column);

/**
 * Inside a step: the inverse of a lower triangular matrix, in products alone, so that it compiles and has a gradient.
 * Each round doubles the diagonal blocks that are inverted: the corner of [A 0; B D]⁻¹ is −D⁻¹ B A⁻¹.
 */
export function invertLower(lower: tf.Tensor): tf.Tensor {
  const [size] = lower.shape;
  let inverse = tf.div(identity(size), tf.sum(tf.mul(lower, identity(size)), 0));
  for (let width = 1; width < size; width *= 2) {
    const block = (index: number): number => Math.floor(index / width);
    const corners = mask(size, (row, column) => block(row) % 2 === 1 && block(column) === block(row) - 1);
    inverse = tf.sub(inverse, tf.matMul(inverse, tf.matMul(tf.mul(lower, corners), inverse)));
  }
  return inverse;
}
