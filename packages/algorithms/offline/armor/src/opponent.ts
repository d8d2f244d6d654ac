import type { Space } from "@ballast-rl/core";
import type { DynamicsModel } from "@ballast-rl/dynamics";
import { actionFeatures, type Features, type Mlp } from "@ballast-rl/nn";

/** Makes a network that takes actions in the units of `from`, after `first` other inputs, take them in those of `to`. */
function changeActionUnits({ layers: [{ weights, bias }] }: Mlp, first: number, from: Features, to: Features): void {
  const units = bias.values.length;
  for (let column = 0; column < from.width; column++) {
    const row = weights.values.subarray((first + column) * units, (first + column + 1) * units);
    for (let unit = 0; unit < units; unit++) {
      bias.values[unit] += (row[unit] * (to.shift[column] - from.shift[column])) / from.scale[column];
      row[unit] *= to.scale[column] / from.scale[column];
    }
  }
}

/**
 * The model that the adversary starts from: a copy of the best member, for actions in `actionSpace`, which may be
 * wider than a saved model's. It takes over the classifier of `model`.
 */
export function opponentOf(model: DynamicsModel, actionSpace: Space = model.scaling.actionSpace): DynamicsModel {
  const { scaling, classifier, ranges } = model;
  const { width } = scaling.observation;
  const ensemble = model.ensemble.subset([model.ensemble.elites[0]]);
  const action = actionFeatures(actionSpace);
  changeActionUnits(ensemble.network, width, scaling.action, action);
  if (classifier) changeActionUnits(classifier.network, width, scaling.action, action);
  // The reference may earn what the log never did. A reward held at the logged bound would also have no gradient.
  const room = ranges.highs[width] - ranges.lows[width] || 1;
  return {
    ...model,
    ensemble,
    scaling: { ...scaling, actionSpace, action },
    ranges: {
      lows: ranges.lows.with(width, ranges.lows[width] - room),
      highs: ranges.highs.with(width, ranges.highs[width] + room),
    },
  };
}
