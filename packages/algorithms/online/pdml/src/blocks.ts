import type { DynaParts } from "@ballast-rl/actor-critic";
import { keep } from "@ballast-rl/core";
import type { PdmlOptions } from "./options.js";
import { createShiftMeter, type Snapshot } from "./shifts.js";
import type { Weighing } from "./weighing.js";
import { blockDraw, blockWeights } from "./weights.js";

/**
 * Alg. 1. The steps between two fits are a block, and stand for the policy as it was at their end. The warm-up is the
 * first block, however long it is.
 */
export function byBlocks(parts: DynaParts, { weighting, currentShare, decay, probes }: PdmlOptions): Weighing {
  const { real, learner } = parts;
  const shiftsOf = createShiftMeter(parts, probes);
  const { blocks } = keep(parts.engine, { blocks: new Uint32Array(real.capacity) });
  /** The policies of the finished blocks that still have rows, from block `oldest` on. */
  const state = keep(parts.engine, { snapshots: [] as Snapshot[], oldest: 0, steps: real.size, newestShare: 1 });
  return {
    afterStep() {
      blocks[real.newest] = state.oldest + state.snapshots.length;
      state.steps++;
    },
    weigh() {
      const first = blocks[(real.newest + 1) % real.size];
      const { snapshots, steps } = state;
      snapshots.splice(0, first - state.oldest);
      state.oldest = first;
      // Ages are capped where a weight would vanish in any case, so that none is infinite.
      const byAge = (_: Snapshot, at: number): number => Math.min(decay ** (at + 1 - snapshots.length), 1e100);
      const weights = blockWeights(
        weighting === "age" ? snapshots.map(byAge) : shiftsOf(snapshots, steps),
        currentShare,
      );
      state.newestShare = weights[snapshots.length];
      snapshots.push(learner.actor.network.copy().weights());
      return (rows) => blockDraw(weights, (row) => blocks[row] - first, rows);
    },
    metrics: () => ({ newestShare: state.newestShare }),
  };
}
