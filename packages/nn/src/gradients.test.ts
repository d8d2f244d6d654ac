import { createRng } from "@ballast-rl/core";
import * as tf from "@tensorflow/tfjs-core";
import { expect, it } from "vitest";
import { evaluate, expectClose, oracle } from "../test/engines.js";
import { differentiate, gatherRows, layerNorm, Mlp, Parameter } from "./index.js";

const rng = createRng(0);
const passThrough = new Mlp({ inputs: 1, hidden: [1], outputs: 1, activation: "swish" });
for (const { weights } of passThrough.layers) weights.values[0] = 1;

it.each([
  ["swish", (x) => tf.reshape(passThrough.apply(tf.reshape(x, [-1, 1])), x.shape), (x) => tf.mul(x, tf.sigmoid(x))],
  [
    "layer normalisation",
    layerNorm,
    (x) => {
      const centred = tf.sub(x, tf.mean(x, 1, true));
      return tf.div(centred, tf.sqrt(tf.add(tf.mean(tf.square(centred), 1, true), 1e-5)));
    },
  ],
])("the written gradient of %s is that of its definition", (_, ours, definition) => {
  const [x, weights] = [0, 1].map(() => new Parameter([4, 7], () => 2 * rng.normal()));
  const [actual, expected] = [ours, definition].map(
    (own) =>
      evaluate(oracle, {}, () => ({
        slope: differentiate([x], () => ({ loss: tf.sum(tf.mul(own(x.read()), weights.read())) })).gradients[0],
      })).slope,
  );
  expectClose(actual, expected, 1e-5);
});

it.each([1, 3])("gathers rows of width %i, however many", (width) => {
  const values = new Float32Array(50 * width).map((_, at) => at);
  for (const count of [0, 5, 70]) {
    const [rows, to] = [new Uint32Array(count).map(() => rng.integer(50)), new Float32Array((count + 2) * width)];
    gatherRows({ values, width }, rows, to, 1);
    const margin = new Array(width).fill(0);
    expect([...to]).toEqual(
      [margin, ...Array.from(rows, (row) => margin.map((_, at) => row * width + at)), margin].flat(),
    );
  }
});
