import { scaleLog } from "@ballast-rl/nn";
import * as tf from "@tensorflow/tfjs-core";
import { expect, it } from "vitest";
import { evaluate, nativeEngine } from "../../nn/test/engines.js";
import { labelled, quietContext, tank } from "../../nn/test/logs.js";
import { fitBehaviour } from "./behaviour.js";

const engine = nativeEngine(undefined, 1);
const cloneOf = (log, settings) =>
  fitBehaviour(engine, scaleLog(log), { hidden: [16], steps: 700, ...settings }, quietContext());
const grid = Array.from({ length: 1200 }, (_, at) => (at - 599.5) / 100);

/** The probability that the action at an average observation lies between two bounds, by quadrature. */
function masses(behaviour) {
  const { logs } = evaluate(engine, { grid: [[grid.length, 1, 1], grid] }, ({ grid }) => ({
    logs: behaviour.logDensity(tf.zeros([1, 1]), grid),
  }));
  return (low, high) =>
    grid.reduce((sum, u, at) => sum + (Math.tanh(u) > low && Math.tanh(u) < high ? Math.exp(logs[at]) / 100 : 0), 0);
}

const twoHabits = tank({
  action: { kind: "continuous", columns: [{ name: "valve", low: 10, high: 30 }] },
  act: (_, rng) => [(rng.uniform() < 0.8 ? 14 : 26) + rng.uniform() - 0.5],
});

it("a mixture finds two habits and their shares, where one Gaussian fills the gap between them", () => {
  const [mixed, single] = [3, 1].map((components) => masses(cloneOf(twoHabits, { components })));
  expect([mixed(-1, 1), single(-1, 1)]).toEqual([expect.closeTo(1, 2), expect.closeTo(1, 2)]);
  expect([mixed(-0.8, -0.4), mixed(0.4, 0.8)]).toEqual([expect.closeTo(0.8, 1), expect.closeTo(0.2, 1)]);
  expect(single(-0.4, 0.4)).toBeGreaterThan(0.3);
});

it("imitates a teacher in place of the log", () => {
  const teacher = (observations) => tf.fill([observations.shape[0], 1], 0.2);
  expect(masses(cloneOf(twoHabits, { teacher }))(0, 0.4)).toBeGreaterThan(0.95);
});

it("learns the shares of discrete actions", () => {
  const { network } = cloneOf(
    tank({ action: labelled("valve", "a", "b"), act: (_, rng) => [+(rng.uniform() < 0.25)] }),
  );
  const { shares } = evaluate(engine, {}, () => ({ shares: tf.softmax(network.apply(tf.zeros([1, 1]))) }));
  expect(shares[1]).toBeCloseTo(0.25, 1);
});
