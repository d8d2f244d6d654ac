import type { DynaParts } from "@ballast-rl/actor-critic";
import type { Mlp } from "@ballast-rl/nn";
import type { PdmlOptions } from "./options.js";
import { createShiftMeter } from "./shifts.js";
import type { Weighing } from "./weighing.js";
import { blockDraw, blockWeights } from "./weights.js";

/**
 * Alg. 1. The steps between two fits are a block, and stand for the policy as it was at their end. The warm-up is the
 * first block, however long it is.
 */
export function byBlocks(parts: DynaParts, { weighting, currentShare, decay, probes }: PdmlOptions): Weighing {
  const { real, learner } = parts;
  const shiftsOf = createShiftMeter(parts, probes);
  const blocks = new Uint32Array(real.capacity);
  /** The policies of the finished blocks that still have rows, from block `oldest` on. */
  const snapshots: Mlp[] = [];
  let [oldest, steps, newestShare] = [0, real.size, 1];
  return {
    afterStep() {
      blocks[real.newest] = oldest + snapshots.length;
      steps++;
    },
    weigh() {
      const first = blocks[(real.newest + 1) % real.size];
      snapshots.splice(0, first - oldest);
      oldest = first;
      // Ages are capped where a weight would vanish in any case, so that none is infinite.
      const byAge = (_: Mlp, at: number): number => Math.min(decay ** (at + 1 - snapshots.length), 1e100);
      const weights = blockWeights(
        weighting === "age" ? snapshots.map(byAge) : shiftsOf(snapshots, steps),
        currentShare,
      );
      newestShare = weights[snapshots.length];
      snapshots.push(learner.actor.network.copy());
      return (rows) => blockDraw(weights, (row) => blocks[row] - first, rows);
    },
    metrics: () => ({ newestShare }),
  };
}
