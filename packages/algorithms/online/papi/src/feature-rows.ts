import type { Table } from "@ballast-rl/nn";

/** A ψ on some rows of the features, `[rows, outputs]`. `weights` is A, `[outputs, features]`. */
export function linearOutputs({ values, width }: Table, rows: Uint32Array, weights: Float64Array): Float64Array {
  const count = weights.length / width;
  const outputs = new Float64Array(rows.length * count);
  for (let at = 0; at < rows.length; at++) {
    const first = rows[at] * width;
    for (let output = 0; output < count; output++) {
      let sum = 0;
      for (let k = 0; k < width; k++) sum += values[first + k] * weights[output * width + k];
      outputs[at * count + output] = sum;
    }
  }
  return outputs;
}

/** Turns a gradient by {@link linearOutputs} into one by the weights. */
export function linearPullBack({ values, width }: Table, rows: Uint32Array, byOutputs: Float64Array): Float64Array {
  const count = byOutputs.length / rows.length;
  const gradient = new Float64Array(count * width);
  for (let at = 0; at < rows.length; at++) {
    const first = rows[at] * width;
    for (let output = 0; output < count; output++) {
      const slope = byOutputs[at * count + output];
      for (let k = 0; k < width; k++) gradient[output * width + k] += slope * values[first + k];
    }
  }
  return gradient;
}
