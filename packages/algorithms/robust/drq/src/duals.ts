import type { Settings } from "./options.js";
import type { QTable } from "./q-table.js";

/** Follows the worst mean of each pair's outcomes, from one outcome at a time. */
export interface Dual {
  worstMean(pair: number, outcome: number): number;
}

/** ζ₁, the step size of the moments. */
const fastRate = (time: number, discount: number): number => 1 / (1 + (1 - discount) * time ** 0.6);
/** ζ₂, that of the dual variable. It is above ζ₁ for the first 100,000 steps. */
const middleRate = (time: number, discount: number): number => 1 / (1 + 0.1 * (1 - discount) * time ** 0.8);

/** Eqs. 8-10, for a radius above 0 and an order above 1. */
export class CressieReadDual implements Dual {
  /** η. */
  readonly thresholds: Float64Array;
  /** Z₁ and Z₂: the moments of order k* and k* - 1 of the shortfall below η. */
  readonly upper: Float64Array;
  readonly lower: Float64Array;
  private readonly table: QTable;
  private readonly settings: Settings;
  private readonly conjugate: number;
  private readonly factor: number;

  constructor(table: QTable, radius: number, order: number, settings: Settings) {
    this.table = table;
    this.settings = settings;
    [this.thresholds, this.upper, this.lower] = [0, 1, 2].map(() => new Float64Array(table.visits.length));
    this.conjugate = order / (order - 1);
    this.factor = (1 + order * (order - 1) * radius) ** (1 / order);
  }

  worstMean(pair: number, outcome: number): number {
    const { table, thresholds, upper, lower, conjugate, factor } = this;
    const { discount, dualStep } = this.settings;
    if (table.visits[pair] === 0) thresholds[pair] = outcome;
    const threshold = thresholds[pair];
    const fast = fastRate(table.time(pair), discount);
    const middle = middleRate(table.time(pair), discount);
    const shortfall = Math.max(0, threshold - outcome);
    const power = conjugate === 2 ? shortfall : shortfall ** (conjugate - 1);
    upper[pair] += fast * (power * shortfall - upper[pair]);
    lower[pair] += fast * (power - lower[pair]);
    const norm = conjugate === 2 ? Math.sqrt(upper[pair]) : upper[pair] ** (1 / conjugate);
    const slope = norm > 0 ? 1 - (factor * norm * lower[pair]) / upper[pair] : 1;
    // The slope has no units, so the paper's step suits only rewards near 1.
    const step = dualStep > 0 ? middle * dualStep : Math.min(fast, middle) * Math.abs(threshold - outcome);
    const ceiling = table.lowest + (factor / (factor - 1 || Number.EPSILON)) * (table.highest - table.lowest);
    thresholds[pair] = Math.min(ceiling, Math.max(table.lowest, threshold + step * slope));
    return threshold - factor * norm;
  }
}

/** Below this share of the feasible range, a temperature would remember one old outcome for too long. */
const LEAST_TEMPERATURE = 1e-3;

/**
 * KL is the limit of order 1, at which k* is infinite. Its own dual is the greatest -β log E exp(-X / β) - β ρ. The two
 * moments are kept as a soft minimum and a tilted mean, which cannot overflow and change little when β does.
 */
export function klDual(table: QTable, radius: number, { discount }: Settings): Dual {
  const [temperatures, minima, tilted] = [0, 1, 2].map(() => new Float64Array(table.visits.length));
  return {
    worstMean(pair, outcome) {
      const range = table.highest - table.lowest;
      if (table.visits[pair] === 0 || range === 0) {
        minima[pair] = outcome;
        tilted[pair] = outcome;
        return outcome;
      }
      const temperature = Math.min(range / radius, Math.max(LEAST_TEMPERATURE * range, temperatures[pair] || range));
      const fast = fastRate(table.time(pair), discount);
      const least = Math.min(minima[pair], outcome);
      const latest = fast * Math.exp((least - outcome) / temperature);
      const total = latest + (1 - fast) * Math.exp((least - minima[pair]) / temperature);
      minima[pair] = least - temperature * Math.log(total);
      tilted[pair] += (latest / total) * (outcome - tilted[pair]);
      const divergence = (minima[pair] - tilted[pair]) / temperature;
      const rate = Math.min(fast, middleRate(table.time(pair), discount)) / 4;
      temperatures[pair] = temperature * Math.exp(rate * Math.min(4, divergence / radius - 1));
      return minima[pair] - temperature * radius;
    },
  };
}
