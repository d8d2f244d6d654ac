import type { Rng } from "@ballast-rl/core";
import { Mlp, Parameter } from "@ballast-rl/nn";
import * as tf from "@tensorflow/tfjs-core";
import { type Algebra, type Convolution, filterOf, STRIDE } from "./algebra.js";
import { dense, parametersOf } from "./gru.js";
import type { ModelOptions } from "./options.js";

/** Convolutions halve an image until a side is at most this. */
const SMALLEST_SIDE = 4;

/** From a sensor's reading to `width` numbers. */
export interface Encoder {
  readonly parameters: readonly Parameter[];
  encode<T>(ops: Algebra<T>, reading: T): T;
}

/** Inside a step: from a latent state's features to a sensor's reading. */
export interface Decoder {
  readonly parameters: readonly Parameter[];
  apply(features: tf.Tensor): tf.Tensor;
}

type Stage = Omit<Convolution, "layer"> & { readonly result: Convolution["image"] };

/** Each stage doubles the channels. A window of 3 or 4, as the height is odd or even, covers every row. */
function stagesOf(image: Convolution["image"], filters: number): Stage[] {
  const [height, width] = image;
  if (Math.min(height, width) <= SMALLEST_SIDE) return [];
  const size = 4 - (height % 2);
  const result = [(height - size) / STRIDE + 1, Math.floor((width - size) / STRIDE) + 1, filters] as const;
  return [{ image, size, result }, ...stagesOf(result, 2 * filters)];
}

const lengthOf = ([height, width, channels]: Convolution["image"]): number => height * width * channels;

export function createEncoder(
  inputs: number,
  image: Convolution["image"] | undefined,
  options: ModelOptions,
  rng: Rng,
): Encoder {
  const { width, depth } = options;
  const stages = image ? stagesOf(image, options.filters) : [];
  const convolutions = stages.map((stage) => ({
    ...stage,
    layer: dense(stage.size ** 2 * stage.image[2], stage.result[2], rng),
  }));
  const last = image
    ? dense(lengthOf(stages[stages.length - 1].result), width, rng)
    : new Mlp({ inputs, hidden: new Array(depth - 1).fill(width), outputs: width }, rng);
  return {
    parameters: parametersOf(...convolutions.map(({ layer }) => layer), last),
    encode: (ops, reading) =>
      ops.apply(
        "relu",
        ops.network(
          last,
          convolutions.reduce((x, convolution) => ops.convolve(convolution, x), reading),
        ),
      ),
  };
}

/** The encoder's stages in reverse, as transposed convolutions. */
export function imageDecoder(inputs: number, image: Convolution["image"], filters: number, rng: Rng): Decoder {
  const stages = stagesOf(image, filters)
    .toReversed()
    .map((stage) => {
      // Each output pixel hears from a quarter of a window's inputs.
      const reach = STRIDE / (stage.size * Math.sqrt(stage.result[2]));
      const weights = new Parameter(
        [stage.size ** 2 * stage.image[2], stage.result[2]],
        () => reach * (2 * rng.uniform() - 1),
      );
      return { ...stage, weights, bias: new Parameter([stage.image[2]]) };
    });
  const first = dense(inputs, lengthOf(stages[0].result), rng);
  return {
    parameters: [...first.parameters, ...stages.flatMap(({ weights, bias }) => [weights, bias])],
    apply: (features) =>
      stages.reduce((x, { image: shape, size, result, weights, bias }) => {
        const [rows] = features.shape;
        const input = tf.reshape<tf.Rank.R4>(tf.relu(x), [rows, ...result]);
        const spread = tf.conv2dTranspose(input, filterOf(weights, size, shape[2]), [rows, ...shape], STRIDE, "valid");
        return tf.reshape(tf.add(spread, bias.read()), [rows, -1]);
      }, first.apply(features)),
  };
}
