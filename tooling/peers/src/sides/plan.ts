import { orThrow } from "@ballast-rl/core";
import { solve } from "@ballast-rl/planning";
import { l1 } from "@ballast-rl/robust-sets";
import { discountOf, modelOf, type Shape, sampleOf } from "../planning-models.js";
import { secondsEach, serve, settings } from "./serve.js";

const given = settings<Shape & { tolerance: number; radius?: number }>();
const mdp = modelOf(given);
const plan = {
  discount: discountOf(given),
  tolerance: given.tolerance,
  ambiguity: given.radius ? l1(given.radius) : undefined,
};
await serve(() => secondsEach(() => solve(mdp, plan), 1, 0), sampleOf(orThrow(solve(mdp, plan)).values, given));
