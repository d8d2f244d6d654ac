import { columnMoments, createRng } from "@ballast-rl/core";
import { currencyExchange, occasionalSeller } from "@ballast-rl/environments";
import { expect, it } from "vitest";
import { returnsOf } from "../runs.js";
import { bestSeller } from "./best-seller.js";

const EPISODES = 5000;
const { policy, meanReturn } = bestSeller();

/** How many standard errors a policy's simulated return lies above the optimum. */
function excess(own) {
  const { means, deviations } = columnMoments(returnsOf(currencyExchange(), own, EPISODES, 0), 1);
  return ((means[0] - meanReturn) * Math.sqrt(EPISODES)) / deviations[0];
}

it("the best liquidation earns about 137.4, in theory and in the task", () => {
  expect(Math.abs(meanReturn - 137.4)).toBeLessThan(0.1);
  expect(Math.abs(excess(policy))).toBeLessThan(3);
});

it("no other seller beats it by more than sampling error", () => {
  const sellingAbove = (least, share) => ({
    ...policy,
    act: ([time, , rate]) => [time === 19 ? 1 : rate > least ? share : -1],
  });
  const rivals = [occasionalSeller(createRng(0)), sellingAbove(0, 1), sellingAbove(1.6, 1), sellingAbove(1.5, 0.5)];
  for (const rival of rivals) expect(excess(rival)).toBeLessThan(3);
});
