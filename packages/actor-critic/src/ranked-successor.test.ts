import { average } from "@ballast-rl/core";
import * as tf from "@tensorflow/tfjs-core";
import { expect, it } from "vitest";
import { chosenSteps } from "../test/ranking.js";
import { rankDistortion } from "./index.js";

const worstOfTwo = { weights: [1, 0] };

it("takes exactly one candidate when all scores tie, and only from the given members", () => {
  const members = [
    [2, 0, 0, 0],
    [0, 0, 1, 0],
    [-9, 0, -9, 0],
  ];
  const { nextObservations, rewards } = chosenSteps(members, { weights: [0.5, 0.3, 0.2], members: [0, 1] });
  expect(new Set(Array.from(rewards, (reward, row) => `${nextObservations[row]},${reward}`))).toEqual(
    new Set(["2,0", "0,1"]),
  );
});

it("counts an ending as the loss of the next state's value", () => {
  const terminationModel = (_, __, next) => tf.cast(tf.greater(tf.squeeze(next, [1]), 5), "float32");
  const members = [
    [2, 0, 0, 0],
    [8, 0, 0, 0],
  ];
  expect(average(chosenSteps(members, worstOfTwo, { terminationModel }).terminals)).toBeCloseTo(0.75, 1.5);
});

it("sees the risk of an ending that comes by chance alone", () => {
  const terminationModel = ({ shape }) => tf.fill([shape[0]], 0.2);
  const { terminals } = chosenSteps([[2, 0, 0, 0]], worstOfTwo, { terminationModel });
  expect(new Set(terminals)).toEqual(new Set([0, 1]));
  expect(average(terminals)).toBeCloseTo(1 - 0.8 ** 2, 1.5);
});

it("counts a candidate beyond the fence as a failure, however well the critics think of it", () => {
  const members = [
    [2, 0, 0, 0],
    [200, 0, 0, 0],
  ];
  expect(average(chosenSteps(members, worstOfTwo).rewards) / -50).toBeCloseTo(0.75, 1.5);
});

it("amounts to rankDistortion", () => {
  const weights = [0.5, 0.1, 0.4, 0];
  const members = [1, 0, 0, 0, 0].map((isBad) => [0, 0, -isBad, 0]);
  expect(-average(chosenSteps(members, { weights }).rewards)).toBeCloseTo(rankDistortion(weights)(0.2), 1.7);
  expect(rankDistortion([1, 0, 0])(0.3)).toBeCloseTo(1 - 0.7 ** 3, 14);
});
