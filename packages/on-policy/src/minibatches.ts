import type { Rng } from "@ballast-rl/core";

/** One pass over shuffled rows, in batches of one size. The rows that are left over wait for another pass. */
export function* minibatches(rows: number, size: number, rng: Rng): Generator<Uint32Array> {
  const order = Uint32Array.from({ length: rows }, (_, row) => row);
  rng.shuffle(order);
  for (let end = size; end <= rows; end += size) yield order.subarray(end - size, end);
}
