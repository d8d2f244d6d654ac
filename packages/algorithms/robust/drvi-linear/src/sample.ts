import { type Dataset, storedWidth } from "@ballast-rl/core";
import type { FeatureTable } from "./features.js";
import { type Block, blocksOf, type Pair } from "./ridge.js";

/** The rows of one regression. Equal rows are merged into one outcome with a count. */
export interface Sample {
  readonly blocks: readonly Block[];
  readonly rewards: Float64Array;
  readonly counts: Float64Array;
  /** Each outcome's next state in the feature table, or -1 if nothing followed. */
  readonly successors: Int32Array;
}

/** The rows that say what followed, or that nothing could. At the `last` decision every row will do. */
export function sampleOf(
  log: Dataset,
  table: FeatureTable,
  rows: Iterable<number>,
  { ridge, last, terminals }: { ridge: number; last: boolean; terminals: Uint8Array },
): Sample {
  const width = storedWidth(log.observation);
  const stateOf = (stored: Float64Array, row: number): number =>
    table.stateOf(stored.subarray(row * width, (row + 1) * width));
  const byPair = new Map<number, [successor: number, reward: number][]>();
  for (const row of rows) {
    const ends = last || terminals[row];
    if (!ends && !log.hasNext[row]) continue;
    const key = stateOf(log.observations, row) * table.actions + log.actions[row];
    const outcomes = byPair.get(key) ?? [];
    outcomes.push([ends ? -1 : stateOf(log.nextObservations, row), log.rewards[row]]);
    byPair.set(key, outcomes);
  }
  const [successors, rewards, counts]: number[][] = [[], [], []];
  const pairs: Pair[] = [];
  for (const [key, outcomes] of byPair) {
    const active = table.active(Math.floor(key / table.actions), key % table.actions);
    if (active.length === 0) continue;
    const start = counts.length;
    for (const [successor, reward] of outcomes.sort((one, other) => one[0] - other[0] || one[1] - other[1])) {
      if (counts.length > start && successors.at(-1) === successor && rewards.at(-1) === reward) {
        counts[counts.length - 1]++;
        continue;
      }
      successors.push(successor);
      rewards.push(reward);
      counts.push(1);
    }
    pairs.push({ active, count: outcomes.length, start, end: counts.length });
  }
  return {
    blocks: blocksOf(pairs, ridge),
    rewards: Float64Array.from(rewards),
    counts: Float64Array.from(counts),
    successors: Int32Array.from(successors),
  };
}
