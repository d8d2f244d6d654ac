// Convolutions as matrix products. An image's windows are a strided view, so the addon needs no kernel of their own.
import * as tf from "@tensorflow/tfjs-core";
import { type Graph, Unsupported } from "./graph.js";
import { type Shape, sizeOf, slice, transpose, type View } from "./view.js";

/** The attributes of the three convolution kernels. */
export interface ConvolutionAttributes {
  readonly strides: number | [number, number];
  readonly dilations?: number | [number, number];
  readonly pad: "valid" | "same" | number;
  readonly dataFormat: string;
  readonly dimRoundingMode?: "floor" | "round" | "ceil";
  readonly inputShape: Shape;
  readonly filterShape: Shape;
}

type Geometry = tf.backend_util.Conv2DInfo;
type Inputs = Readonly<Record<string, View>>;
type Four = [number, number, number, number];

function geometryOf(image: Shape, filter: Shape, attributes: ConvolutionAttributes): Geometry {
  const { strides, dilations = 1, pad, dataFormat, dimRoundingMode } = attributes;
  if (dataFormat !== "NHWC" || [dilations].flat().some((gap) => gap !== 1)) {
    throw new Unsupported("a dilated or channels-first convolution");
  }
  return tf.backend_util.computeConv2DInfo(image as Four, filter as Four, strides, 1, pad, dimRoundingMode);
}

/** Moves the image's corner to `top, left`, and pads it with zeros or crops it to that height and width. */
function framed(graph: Graph, image: View, [top, left]: Shape, [height, width]: Shape): View {
  const along = (view: View, axis: number, before: number, length: number): View => {
    const after = length - before - view.shape[axis];
    const padded = graph.pad(view, axis, Math.max(before, 0), Math.max(after, 0), 0);
    return slice(padded, [0, 0, 0, 0].with(axis, Math.max(-before, 0)), view.shape.with(axis, length));
  };
  return along(along(image, 1, top, height), 2, left, width);
}

/** One row for each position of the filter, as `[1, positions, window]`. */
function windowsOf(graph: Graph, x: View, geometry: Geometry): View {
  const { batchSize, outHeight, outWidth, filterHeight, filterWidth, strideHeight, strideWidth, padInfo } = geometry;
  const covered = [(outHeight - 1) * strideHeight + filterHeight, (outWidth - 1) * strideWidth + filterWidth];
  const image = framed(graph, x, [padInfo.top, padInfo.left], covered);
  const [each, down, across, channel] = image.strides;
  const windows = {
    ...image,
    shape: [batchSize, outHeight, outWidth, filterHeight, filterWidth, geometry.inChannels],
    strides: [each, down * strideHeight, across * strideWidth, down, across, channel],
  };
  return graph.reshape(windows, [1, batchSize * outHeight * outWidth, sizeOf(windows.shape.slice(3))]);
}

/** As `[1, everything else, the last axis]`. */
const matrixOf = (graph: Graph, view: View): View =>
  graph.reshape(view, [1, sizeOf(view.shape.slice(0, -1)), view.shape[view.shape.length - 1]]);

export function convolve(graph: Graph, { x, filter }: Inputs, attributes: ConvolutionAttributes): View {
  const geometry = geometryOf(x.shape, filter.shape, attributes);
  return graph.reshape(graph.product(windowsOf(graph, x, geometry), matrixOf(graph, filter)), geometry.outShape);
}

export function filterGradient(graph: Graph, { x, dy }: Inputs, attributes: ConvolutionAttributes): View {
  const windows = windowsOf(graph, x, geometryOf(x.shape, attributes.filterShape, attributes));
  return graph.reshape(graph.product(transpose(windows, [0, 2, 1]), matrixOf(graph, dy)), attributes.filterShape);
}

/**
 * The gradient with respect to the image, which is also the transposed convolution. A block of the filter as large as
 * the stride never overlaps itself, so each block makes a whole image, and those are added at their offsets.
 */
export function imageGradient(graph: Graph, { dy, filter }: Inputs, attributes: ConvolutionAttributes): View {
  const geometry = geometryOf(attributes.inputShape, filter.shape, attributes);
  const { batchSize, outHeight, outWidth, strideHeight, strideWidth, inChannels, padInfo } = geometry;
  const whole = [strideHeight, strideWidth].reduce(
    (view, stride, axis) => graph.pad(view, axis, 0, (stride - (view.shape[axis] % stride)) % stride, 0),
    filter,
  );
  const images: View[] = [];
  for (let top = 0; top < whole.shape[0]; top += strideHeight) {
    for (let left = 0; left < whole.shape[1]; left += strideWidth) {
      const block = slice(whole, [top, left, 0, 0], [strideHeight, strideWidth, ...whole.shape.slice(2)]);
      const patches = graph.product(matrixOf(graph, dy), transpose(matrixOf(graph, block), [0, 2, 1]));
      const tiles = graph.reshape(patches, [batchSize * outHeight, outWidth, strideHeight, strideWidth * inChannels]);
      const shape = [batchSize, outHeight * strideHeight, outWidth * strideWidth, inChannels];
      const image = graph.reshape(transpose(tiles, [0, 2, 1, 3]), shape);
      images.push(framed(graph, image, [top - padInfo.top, left - padInfo.left], attributes.inputShape.slice(1)));
    }
  }
  return images.reduce((sum, image) => graph.map("add", sum, image));
}
