import { createRng } from "@ballast-rl/core";
import * as tf from "@tensorflow/tfjs-core";
import { afterEach, describe, expect, it, vi } from "vitest";
import { compiler, evaluate, expectClose, oracle } from "../test/engines.js";
import { Adam, logProbabilities, openEngine, Parameter, sampleOneHot, squashedGaussian } from "./index.js";

const addon = vi.hoisted(() => ({ hidden: false }));
vi.mock("@ballast-rl/nn-native", async (original) => {
  const real = await original();
  return { ...real, loadNativeCompiler: () => (addon.hidden ? undefined : real.loadNativeCompiler()) };
});
afterEach(() => {
  addon.hidden = false;
});

async function watched(settings = {}) {
  const warnings = [];
  return { warnings, engine: await openEngine({ ...settings, emit: ({ text }) => warnings.push(text) }) };
}

describe("choosing a backend", () => {
  it.runIf(compiler)("takes the native one, silently", async () => {
    const { engine, warnings } = await watched();
    expect(evaluate(engine, { x: [[2], [1, 2]] }, ({ x }) => ({ y: tf.square(x) })).y).toEqual([1, 4]);
    expect([engine.backend, warnings]).toEqual(["native", []]);
  });

  it.runIf(compiler).each([
    ["Cumsum", (x) => tf.cumsum(x), [1, 3]],
    ["reading a tensor's values", (x) => tf.mul(x, x.dataSync()[1]), [2, 4]],
  ])("runs a step eagerly if it needs %s, and says so", async (operation, compute, expected) => {
    const { engine, warnings } = await watched();
    expect(evaluate(engine, { x: [[2], [1, 2]] }, ({ x }) => ({ y: compute(x) })).y).toEqual(expected);
    expect(warnings).toEqual([expect.stringContaining(operation)]);
  });

  it("does not freeze a variable from outside the step", async () => {
    const { engine } = await watched();
    const outside = tf.variable(tf.scalar(1));
    const step = engine.compile({ name: "test", inputs: {}, body: () => ({ y: tf.add(outside, 1) }) });
    outside.assign(tf.scalar(5));
    expect(step.run().y[0]).toBe(6);
  });

  it("serves from wasm without the addon, and says how to get it", async () => {
    addon.hidden = true;
    const { engine, warnings } = await watched();
    expect(evaluate(engine, { x: [[1], [3]] }, ({ x }) => ({ y: tf.square(x) })).y).toEqual([9]);
    expect([engine.backend, warnings]).toEqual(["wasm", [expect.stringContaining("C++ compiler")]]);
    await expect(openEngine({ backend: "native" })).rejects.toThrow("not available");
    await expect(openEngine({ backend: "tensorflow" })).rejects.toThrow("@tensorflow/tfjs-node");
  });
});

describe.each([undefined, "wasm"])("a step on backend %s", (backend) => {
  it("follows Adam's recurrence, and leaks no tensors", async () => {
    const weight = new Parameter([1], 2);
    const adam = new Adam([weight], 0.1);
    const body = () => adam.minimise(() => ({ loss: tf.sum(tf.square(weight.read())) }));
    const step = (await watched({ backend })).engine.compile({ name: "test", inputs: {}, body });
    const tensors = tf.memory().numTensors;
    let [expected, mean, square] = [2, 0, 0];
    for (let t = 1; t <= 30; t++) {
      step.run();
      mean = 0.9 * mean + 0.1 * 2 * expected;
      square = 0.999 * square + 0.001 * (2 * expected) ** 2;
      expected -= (0.1 * (mean / (1 - 0.9 ** t))) / (Math.sqrt(square / (1 - 0.999 ** t)) + 1e-8);
      expect(weight.values[0]).toBeCloseTo(expected, 4);
    }
    expect(tf.memory().numTensors).toBe(tensors);
  });

  it("stops at the first non-finite scalar, and names it", async () => {
    const body = ({ x }) => ({ fine: tf.sum(x), criticLoss: tf.sum(tf.log(x)) });
    const step = (await watched({ backend })).engine.compile({ name: "toy update", inputs: { x: [1] }, body });
    step.inputs.x[0] = 1;
    step.run();
    step.inputs.x[0] = -1;
    expect(() => step.run()).toThrow("criticLoss became NaN in toy update 2");
  });

  it("draws one-hot rows with the logits' probabilities", async () => {
    const { engine } = await watched({ backend });
    const body = () => ({ shares: tf.mean(sampleOneHot(tf.broadcastTo(tf.log([0.1, 0.6, 0.3]), [20_000, 3])), 0) });
    const { shares } = evaluate(engine, {}, body, createRng(0));
    expectClose(shares, [0.1, 0.6, 0.3], 0.01);
    expect(shares[0] + shares[1] + shares[2]).toBeCloseTo(1, 5);
  });
});

it("gives the squashed Gaussian's log density", () => {
  const { sample, logDensity } = evaluate(oracle, {}, () =>
    squashedGaussian(tf.zeros([1, 1]), tf.zeros([1, 1]), tf.fill([1, 1], 0.5)),
  );
  expect(sample[0]).toBeCloseTo(Math.tanh(0.5), 6);
  expect(logDensity[0]).toBeCloseTo(-0.8037, 4);
});

it("takes log-probabilities of huge logits", () => {
  const { logs } = evaluate(oracle, {}, () => ({ logs: logProbabilities(tf.tensor([[1000, 1000, 0]])) }));
  expectClose(logs, [-Math.LN2, -Math.LN2, -1000 - Math.LN2], 1e-6);
});
