import { columnMoments, createRng } from "@ballast-rl/core";
import { expect } from "vitest";

/** Checks a task against what `tooling/peers/python/gymnasium_steps.py 2 25` recorded from Gymnasium. */
export function expectLikeGymnasium(env, { cases, actionLimit, startMeans, startDeviations }) {
  expect((env.action.columns ?? []).map(({ low, high }) => [low, high])).toEqual(actionLimit.map((x) => [-x, x]));
  for (const { state, actions, rewards, observation, terminated } of cases) {
    env.setState(state);
    const steps = actions.map((action) => env.step(action));
    expect(steps.map((step) => step.reward)).toEqual(rewards.map((reward) => expect.closeTo(reward, 6)));
    expect(steps.map((step) => step.terminated)).toEqual(actions.map((_, i) => terminated && i === actions.length - 1));
    expect(steps.at(-1).observation).toEqual(observation.map((entry) => expect.closeTo(entry, 5)));
    expect(new Set(env.observation.columns.map(({ name }) => name)).size).toBe(observation.length);
  }
  const rng = createRng(0);
  const starts = Array.from({ length: 2000 }, () => env.reset(rng) && env.getState());
  const { means, deviations } = columnMoments(starts.flat(), startMeans.length);
  // Both sides drew 2000 starts, so these margins are over four standard errors.
  for (const [i, deviation] of startDeviations.entries()) {
    expect(Math.abs(means[i] - startMeans[i])).toBeLessThanOrEqual(0.13 * deviation);
    expect(Math.abs(deviations[i] - deviation)).toBeLessThanOrEqual(0.1 * deviation);
  }
}
