import type { TabularMdp } from "@ballast-rl/core";
import { finiteModel, type Move } from "./finite-model.js";

const MOST = 50;
const GROWTH_DEVIATIONS = [0.6, 0.6, 0.5, 0.4, 0.3];
const COSTS = [0, 800, 840, 880, 920];

/** The settings of {@link pestControl}, which put another law of growth in place of the true one. */
export interface PestSettings {
  /** The mean factor by which a population grows under an action. */
  growth?(population: number, action: number): number;
  /** Whether growth slows in proportion as the population nears 50. Defaults to true. */
  readonly crowding?: boolean;
}

/** A normal distribution on the given points, as points with their probabilities. */
function bell(points: readonly number[], mean: number, deviation: number): [point: number, probability: number][] {
  const heights = points.map((point) => Math.exp(-(((point - mean) / deviation) ** 2) / 2));
  const total = heights.reduce((sum, height) => sum + height);
  return points.map((point, i) => [point, heights[i] / total]);
}

const trueGrowth = (population: number, action: number): number =>
  action === 0 ? 2 : 0.2 + ((population - 25) / 25) ** 2;

/**
 * Keep down a pest whose population runs from 0 to 50 and starts at 10. Action 0 does nothing, and 1 to 4 are ever
 * dearer sprays with ever more certain effects. The population grows by a normal factor, and about 3 move in. A step
 * pays 1000, less the square of the population and the cost of the spray.
 */
export function pestControl({ growth = trueGrowth, crowding = true }: PestSettings = {}): TabularMdp {
  const shocks = bell(
    Array.from({ length: 81 }, (_, i) => (i - 40) / 10),
    0,
    1,
  );
  const arrivals = bell([0, 1, 2, 3, 4, 5, 6], 3, 1.5);
  return finiteModel({ states: MOST + 1, actions: COSTS.length, start: 10 }, (population, action) => {
    const base = population * (crowding ? 1 - population / MOST : 1);
    const factor = growth(population, action);
    const chances = new Float64Array(MOST + 1);
    for (const [shock, likelihood] of shocks) {
      const grown = base * Math.max(0, factor + GROWTH_DEVIATIONS[action] * shock);
      for (const [arrived, share] of arrivals) {
        // Splitting between the two nearest counts keeps the mean.
        chances[Math.min(MOST, Math.floor(grown) + arrived)] += likelihood * share * (1 - (grown % 1));
        chances[Math.min(MOST, Math.ceil(grown) + arrived)] += likelihood * share * (grown % 1);
      }
    }
    return Array.from(chances, (chance, to): Move => [to, chance, 1000 - population ** 2 - COSTS[action]]);
  });
}
