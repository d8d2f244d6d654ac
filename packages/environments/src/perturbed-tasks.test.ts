import { average, createRng, mdpEnv, orThrow } from "@ballast-rl/core";
import { expect, it } from "vitest";
import { americanPut, americanPutModel, cartpole, mixtureOf, pendulum, runEpisodes, windyCliff } from "./index.js";

const play = (env, act, episodes) =>
  orThrow(runEpisodes(env, { observation: env.observation, action: env.action, act }, { episodes, rng: createRng(0) }));

it("the put expires after 20 days, and pays what its model pays", () => {
  expect(play(americanPut(), () => "hold", 1)).toEqual({ returns: [0], lengths: [20], ends: ["terminated"] });
  const below = (price) => (price < 96 ? "exercise" : "hold");
  for (const rise of [0.3, 0.7]) {
    const inEnv = play(americanPut({ rise }), ([price]) => below(price), 3000).returns;
    const inModel = play(mdpEnv(americanPutModel({ rise }), { timeLimit: 20 }), below, 3000).returns;
    expect(Math.abs(average(inEnv) - average(inModel))).toBeLessThan(0.2);
    expect(average(inEnv) > 3).toBe(rise < 0.5);
  }
});

it("without wind the shore leads to the goal, and a step down into the water", () => {
  const calm = mdpEnv(windyCliff({ wind: 0 }));
  expect(play(calm, () => "right", 1)).toMatchObject({ returns: [5], lengths: [4] });
  expect(play(calm, () => "down", 1)).toMatchObject({ returns: [-1], lengths: [2] });
});

it("cartpole's force sets how hard it pushes, and a mixture draws one force an episode", () => {
  const push = (env) => {
    env.setState([0, 0, 0, 0]);
    return env.step(1).observation[1];
  };
  expect(push(cartpole({ force: 2 }))).toBeCloseTo(push(cartpole()) / 5, 12);
  const { lengths } = play(mixtureOf([cartpole({ force: 1 }), cartpole({ force: 100 })]), () => 1, 200);
  expect(lengths.filter((length) => length < 6).length / 200).toBeCloseTo(0.5, 0.7);
});

it("refuses settings that are out of range", () => {
  expect(() => americanPut({ rise: 2 })).toThrow(/"rise" of american-put cannot be 2/);
  expect(() => windyCliff({ wind: "strong" })).toThrow(/"wind" of windy-cliff/);
  expect(() => cartpole({ force: -1 })).toThrow(/"force" of cartpole/);
  for (const envs of [[], [cartpole(), pendulum()]]) expect(() => mixtureOf(envs)).toThrow(/cannot be mixed/);
});
