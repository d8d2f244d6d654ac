import { option, type TabularMdp } from "@ballast-rl/core";
import { finiteModel, type Move, settled } from "./finite-model.js";

const SETTINGS = { size: option.integer(5, "How many cells make a side.", { min: 2, max: 300 }) };

/**
 * A square of cells, 5 to a side unless `size` is given, numbered row by row. A move reaches the intended neighbour
 * with probability 0.7 and each other one with 0.1, and walls hold. A step costs 0 in the first cell, 10 in the last
 * and 0.2 elsewhere. It starts anywhere.
 */
export function slipperyGrid(settings: { readonly size?: number } = {}): TabularMdp {
  const { size } = settled("slippery-grid", SETTINGS, settings);
  const last = size * size - 1;
  return finiteModel({ states: last + 1, actions: ["up", "down", "left", "right"] }, (cell, action) => {
    const column = cell % size;
    const neighbours = [
      cell >= size ? cell - size : cell,
      cell + size <= last ? cell + size : cell,
      column > 0 ? cell - 1 : cell,
      column < size - 1 ? cell + 1 : cell,
    ];
    const reward = cell === 0 ? 0 : cell === last ? -10 : -0.2;
    return neighbours.map((to, direction): Move => [to, direction === action ? 0.7 : 0.1, reward]);
  });
}
