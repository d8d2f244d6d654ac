import { adamAscent, type Order } from "./ascent.js";
import { type DiscreteBounds, projectDiscrete } from "./discrete-projection.js";

/** The settings of {@link searchSimplex}. */
export interface SimplexSettings extends DiscreteBounds {
  /** The first probabilities, all above 0. Defaults to even ones. */
  readonly start?: readonly number[];
  /** Defaults to 5000. */
  readonly steps?: number;
  /** Defaults to `through`. */
  readonly order?: Order;
}

// The best point lies on the bound, where the gradient jumps, so only a step that falls far can settle there.
const FIRST_RATE = 0.1;
const LAST_RATE = 1e-5;

/** The probabilities p that maximise p · values within the bounds, by gradient ascent on their logits. */
export function searchSimplex(values: readonly number[], settings: SimplexSettings): number[] {
  const { start = values.map(() => 1), steps = 5000, order = "through" } = settings;
  const logits = Float64Array.from(start, Math.log);
  const slopes = Float64Array.from(values);
  const ascend = adamAscent(logits);
  const projected = (): Float64Array => projectDiscrete(logits, values.length, settings).shares;
  for (let step = 0; step < steps; step++) {
    const { pullBack } = projectDiscrete(
      logits,
      values.length,
      order === "through" ? settings : { entropy: -Infinity },
    );
    ascend(pullBack(slopes), FIRST_RATE * (LAST_RATE / FIRST_RATE) ** (step / steps));
    if (order === "after") logits.set(projected().map(Math.log));
  }
  return Array.from(projected());
}
