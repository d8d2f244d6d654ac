import type { Parameter } from "@ballast-rl/nn";

/** A copy of the parameters' values, end to end. */
export function flatten(parameters: readonly Parameter[]): Float64Array {
  const flat = new Float64Array(parameters.reduce((size, { values }) => size + values.length, 0));
  let at = 0;
  for (const { values } of parameters) {
    flat.set(values, at);
    at += values.length;
  }
  return flat;
}

/** The inverse of {@link flatten}. */
export function unflatten(flat: Float64Array, parameters: readonly Parameter[]): void {
  let at = 0;
  for (const { values } of parameters) {
    values.set(flat.subarray(at, at + values.length));
    at += values.length;
  }
}
