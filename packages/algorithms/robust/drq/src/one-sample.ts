import type { TableLearner } from "@ballast-rl/dynamics-tabular";
import { CressieReadDual, klDual } from "./duals.js";
import { ballOf, type Settings } from "./options.js";
import type { QTable } from "./q-table.js";

type Learn = TableLearner["learn"];

/**
 * With chance R the adversary sends the system to the worst state known, which may be the end.
 *
 * Wang and Zou, "Online Robust Reinforcement Learning with Model Uncertainty".
 */
function contaminated(table: QTable, radius: number, discount: number, ending: number): Learn {
  const { values } = table;
  const known = new Set<number>();
  let worst = 0;
  let endValue = ending;
  return (state, pair, reward, next) => {
    if (next < 0) endValue = Math.min(endValue, 0);
    const lowest = values[worst];
    const target =
      (1 - radius) * table.outcome(reward, next) + radius * (reward + discount * Math.min(lowest, endValue));
    table.set(state, pair, table.towards(pair, target));
    known.add(state);
    if (known.size === 1 || values[state] < values[worst]) worst = state;
    if (values[worst] > lowest) for (const other of known) if (values[other] < values[worst]) worst = other;
  };
}

/** The update that one transition makes. `ending` is the lowest worth of a model's terminal states. */
export function oneSampleUpdate(table: QTable, settings: Settings, ending = Infinity): Learn {
  const { radius, order } = ballOf(settings);
  // At radius 0 the best η is infinite.
  if (radius === 0)
    return (state, pair, reward, next) => table.set(state, pair, table.towards(pair, table.outcome(reward, next)));
  if (order === undefined) return contaminated(table, radius, settings.discount, ending);
  const dual = order === 1 ? klDual(table, radius, settings) : new CressieReadDual(table, radius, order, settings);
  return (state, pair, reward, next) => {
    // While η lags, the target's slope in V can pass 1. Unclipped, the values then grow without bound.
    const target = dual.worstMean(pair, table.feasible(table.outcome(reward, next)));
    table.set(state, pair, table.feasible(table.towards(pair, target)));
  };
}
