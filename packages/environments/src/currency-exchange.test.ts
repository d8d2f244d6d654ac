import { average, columnMoments, createRng, orThrow } from "@ballast-rl/core";
import { describe, expect, it } from "vitest";
import { currencyExchange, occasionalSeller, recordEpisodes } from "./index.js";

describe("currencyExchange", () => {
  it("sells a share at the rate before the step, and holds on a negative action", () => {
    const env = currencyExchange();
    env.setState([3, 80, 1.25]);
    const { observation, reward, terminated } = env.step([0.25]);
    expect([observation[0], observation[1], reward, terminated]).toEqual([4, 60, 25, false]);
    expect([env.step([-0.5]).reward, env.getState()[1]]).toEqual([0, 60]);
  });

  it("terminates at the deadline or when sold out", () => {
    const env = currencyExchange();
    const ends = (state, action) => env.setState(state) && env.step([action]).terminated;
    expect([ends([18, 50, 1], 0), ends([19, 50, 1], 0), ends([0, 50, 1], 0.999)]).toEqual([false, true, true]);
  });

  it("moves the rate towards 1.5 with a deviation of 0.2", () => {
    const env = currencyExchange();
    const rates = Array.from({ length: 4000 }, () => env.setState([0, 100, 3]) && env.step([0]).observation[2]);
    expect(average(rates)).toBeCloseTo(2.925, 2);
    expect(columnMoments(rates, 1).deviations[0]).toBeCloseTo(0.2, 2);
  });

  it("is logged by a policy that sells one time in five", () => {
    const settings = { steps: 5000, rng: createRng(0) };
    const { actions } = orThrow(recordEpisodes(currencyExchange(), occasionalSeller(createRng(1)), settings));
    expect(actions.filter((share) => share > 0).length / 5000).toBeCloseTo(0.2, 1);
    expect(average(actions)).toBeCloseTo(0.2 * 0.5 - 0.8 * 0.5, 1);
  });
});
