import { type OptionValues, option, type TabularMdp } from "@ballast-rl/core";
import { finiteModel, type Move, settled } from "./finite-model.js";

const PRICE = 4.99;
const UNIT_COST = 2.49;
const ORDER_COST = 3.99;
const HOLDING_COST = 0.1;

const SETTINGS = {
  demand: option.number(10, "The mean demand in a step.", { above: 0, max: 500 }),
  capacity: option.integer(50, "The most that can be in stock.", { min: 1, max: 200 }),
  largestOrder: option.integer(40, "The most that can be ordered at once.", { min: 1, max: 200 }),
};

/**
 * The settings of {@link inventory}. By default the mean `demand` is 10, the `capacity` 50 and the `largestOrder` 40.
 * @interface
 */
export type InventorySettings = Partial<OptionValues<typeof SETTINGS>>;

/**
 * Order stock, which arrives at once, and then meet a Poisson demand. Demand that is not met is lost. A unit sells for
 * 4.99, costs 2.49, and costs 0.1 to hold until the next step. Placing an order costs 3.99. The state is the stock,
 * which starts anywhere, and its actions are the orders that fit.
 */
export function inventory(settings: InventorySettings = {}): TabularMdp {
  const { demand, capacity, largestOrder } = settled("inventory", SETTINGS, settings);
  const chances = [Math.exp(-demand)];
  for (let units = 1; units < capacity; units++) chances.push((chances[units - 1] * demand) / units);
  return finiteModel({ states: capacity + 1, actions: Math.min(largestOrder, capacity) + 1 }, (stock, order) => {
    const held = stock + order;
    if (held > capacity) return [];
    const cost = order > 0 ? ORDER_COST + UNIT_COST * order : 0;
    const partial = chances.slice(0, held);
    const sellOut = Math.max(0, 1 - partial.reduce((sum, chance) => sum + chance, 0));
    return [...partial, sellOut].map(
      (chance, sold): Move => [held - sold, chance, PRICE * sold - HOLDING_COST * (held - sold) - cost],
    );
  });
}
