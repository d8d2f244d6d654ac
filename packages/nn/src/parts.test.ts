import { average, columnMoments, createRng } from "@ballast-rl/core";
import * as tf from "@tensorflow/tfjs-core";
import { expect, it } from "vitest";
import {
  Adam,
  compileRows,
  diagonalKl,
  dropout,
  layerNorm,
  Mlp,
  openEngine,
  Parameter,
  weightedDraw,
} from "./index.js";

const engine = await openEngine({ threads: 1 });
const once = (body) => engine.compile({ name: "test", inputs: {}, rng: createRng(0), body }).run();

it("drops the asked share of elements, and keeps the mean", () => {
  const { kept } = once(() => ({ kept: dropout(tf.ones([40_000]), 0.1) }));
  expect(kept.filter((value) => value === 0).length / kept.length).toBeCloseTo(0.1, 2);
  expect(average(kept)).toBeCloseTo(1, 2);
});

it("standardises each row", () => {
  const { row } = once(() => ({ row: layerNorm(tf.tensor([[3, 50, -7, 1]])) }));
  expect(columnMoments(row, 1)).toEqual({ means: [expect.closeTo(0, 5)], deviations: [expect.closeTo(1, 5)] });
});

it("bounds a normalised network's output, however large its input", () => {
  const [plain, normalised] = [false, true].map((own) => {
    const network = new Mlp({ inputs: 2, hidden: [16], outputs: 1, normalised: own }, createRng(0));
    const [near, far] = once(() => ({
      values: network.apply(
        tf.tensor([
          [1e3, 2e3],
          [1e5, 2e5],
        ]),
      ),
    })).values;
    return far / near;
  });
  expect([plain, normalised]).toEqual([expect.closeTo(100, -1), expect.closeTo(1, 1)]);
});

it("gives the KL divergence of Gaussians", () => {
  const gaussian = (mean, variance) => ({ mean: tf.tensor([mean, 0]), variance: tf.tensor([variance, 1]) });
  const { kl } = once(() => ({ kl: diagonalKl(gaussian(0, 1), gaussian(1, 4)) }));
  expect(kl[0]).toBeCloseTo(Math.log(2) - 0.25, 6);
});

it("lets a limit on the gradient's norm keep one spike from stalling Adam, and forgets on reset", () => {
  const moves = (limit, forgets) => {
    const weight = new Parameter([]);
    const adam = new Adam([weight], 1, limit);
    const body = ({ slope }) => adam.minimise(() => ({ loss: tf.mul(slope, weight.read()) }));
    const step = engine.compile({ name: "test", inputs: { slope: [] }, rng: createRng(0), body });
    for (const slope of [1000, 1]) {
      if (forgets) adam.reset();
      step.inputs.slope[0] = slope;
      step.run();
    }
    return -weight.values[0];
  };
  expect([moves(1), moves(Infinity, true), moves(Infinity)]).toEqual([2, 2, 1.67].map((own) => expect.closeTo(own, 2)));
});

it("applies a compiled function to any number of rows", () => {
  const body = ({ x }) => tf.concat([tf.sum(x, 1, true), x], 1);
  const apply = compileRows(engine, { name: "test", widths: { x: 2 }, rng: createRng(0), body });
  const x = Float32Array.from({ length: 1400 }, (_, at) => at);
  const expected = Array.from({ length: 600 }, (_, row) => [4 * row + 1, 2 * row, 2 * row + 1]);
  expect([...apply({ x }, 600)]).toEqual(expected.flat());
});

it("draws in proportion to the weights, and never one of zero", () => {
  const [draw, rng, counts] = [weightedDraw([0, 1, 0, 3, 0]), createRng(0), [0, 0, 0, 0, 0]];
  for (let left = 40_000; left > 0; left--) counts[draw(rng)] += 1 / 40_000;
  expect(counts).toEqual([0, expect.closeTo(0.25, 2), 0, expect.closeTo(0.75, 2), 0]);
});
