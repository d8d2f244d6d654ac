import type { TabularMdp } from "@ballast-rl/core";
import { finiteModel, type Move } from "./finite-model.js";

const [WORN_OUT, SHORT_REPAIR, LONG_REPAIR] = [7, 8, 9];
const ARRIVAL_COSTS = [0, 0, 0, 0, 0, 0, 0, 20, 2, 10];

/**
 * A machine wears from state 1 to state 8, and may be sent to a short repair, `R1`, that sometimes turns into a long
 * one, `R2`. The actions are `wait` and `repair`. Arriving in 8, `R1` and `R2` costs 20, 2 and 10. It starts anywhere.
 */
export function machineReplacement(): TabularMdp {
  const move = (to: number, probability: number): Move => [to, probability, 0 - ARRIVAL_COSTS[to]];
  const states = [1, 2, 3, 4, 5, 6, 7, 8, "R1", "R2"];
  return finiteModel({ states, actions: ["wait", "repair"] }, (state, repairs) => {
    if (state === SHORT_REPAIR) return repairs ? [move(state, 1)] : [move(0, 0.8), move(state, 0.2)];
    if (state === LONG_REPAIR) return repairs ? [move(SHORT_REPAIR, 0.6), move(state, 0.4)] : [move(state, 1)];
    const worse = Math.min(state + 1, WORN_OUT);
    if (repairs) return [move(SHORT_REPAIR, 0.6), move(LONG_REPAIR, 0.1), move(worse, 0.3)];
    return [move(worse, 0.8), move(state, 0.2)];
  });
}
