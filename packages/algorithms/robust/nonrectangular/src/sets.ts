import {
  attempt,
  BallastError,
  checkedNumber,
  type Dataset,
  expectedReward,
  orThrow,
  type Result,
  type TabularMdp,
} from "@ballast-rl/core";
import { meanModel } from "@ballast-rl/planning";
import { type AmbiguitySet, chiSquareQuantile, ellipsoidRegion, l1Region, type Support } from "@ballast-rl/robust-sets";
import { centredOn, type Family, familyOf, type ModelSet, pullBack, range, rowTotals, type Tie } from "./model-set.js";

/** Which probabilities are free to move, and which move together. */
export interface SetShape {
  /** With `all`, every pair may lead to every state, and a move that the model does not list earns the pair's expected reward. */
  readonly support?: Support;
  /** `none`, the default, shares one radius among all pairs. `s` gives each state its own, and `sa` each pair. */
  readonly rectangular?: "none" | "s" | "sa";
  readonly tie?: Tie;
}

/** How {@link likelihoodSet} weighs a log. */
export interface Likelihood extends Pick<SetShape, "tie"> {
  /** The chance, for a long log, that the set holds the true model. Defaults to 0.9. */
  readonly confidence?: number;
  /** Added to each parameter's count, which keeps the set solid where nothing was seen. Defaults to 0.5. */
  readonly pseudoCount?: number;
}

const MOST_DENSE_TRANSITIONS = 5e6;

type Outcome = readonly [successor: number, probability: number, reward: number];

const outcomesOf = (mdp: TabularMdp, pair: number): Outcome[] =>
  range(mdp.pairOffsets[pair], mdp.pairOffsets[pair + 1]).map((t) => [
    mdp.successors[t],
    mdp.probabilities[t],
    mdp.rewards[t],
  ]);

function withOutcomes(mdp: TabularMdp, listOf: (pair: number) => Outcome[]): TabularMdp {
  const [offsets, successors, probabilities, rewards]: number[][] = [[0], [], [], []];
  for (const pair of mdp.pairActions.keys()) {
    for (const [successor, probability, reward] of listOf(pair)) {
      successors.push(successor);
      probabilities.push(probability);
      rewards.push(reward);
    }
    offsets.push(successors.length);
  }
  return {
    ...mdp,
    pairOffsets: new Uint32Array(offsets),
    successors: new Uint32Array(successors),
    probabilities: new Float64Array(probabilities),
    rewards: new Float64Array(rewards),
  };
}

function densified(mdp: TabularMdp): TabularMdp {
  if (mdp.pairActions.length * mdp.states.length > MOST_DENSE_TRANSITIONS) {
    const problem = `Leaving the support would make more than ${MOST_DENSE_TRANSITIONS} transitions uncertain.`;
    throw new BallastError("unsupported", problem, "Keep the nominal support.");
  }
  return withOutcomes(mdp, (pair) => {
    const listed = outcomesOf(mdp, pair);
    const taken = new Set(listed.map(([successor]) => successor));
    const reward = expectedReward(mdp, pair);
    const others = [...mdp.states.keys()].filter((state) => !taken.has(state));
    return [...listed, ...others.map((state): Outcome => [state, 0, reward])].sort((a, b) => a[0] - b[0]);
  });
}

const allRows = ({ offsets }: Family): number[][] => [range(0, offsets.length - 1)];

function shaped(mdp: TabularMdp, { support, rectangular = "none", tie }: SetShape): Omit<ModelSet, "region"> {
  const family = familyOf(support === "all" ? densified(mdp) : mdp, tie);
  if (rectangular === "none") return { ...family, groups: allRows(family) };
  if (tie) throw new BallastError("option", "A set with tied pairs is not rectangular.", "Leave out one of the two.");
  const byState = mdp.states.map((_, state) => range(mdp.stateOffsets[state], mdp.stateOffsets[state + 1]));
  const groups = rectangular === "s" ? byState.filter((rows) => rows.length > 0) : byState.flat().map((row) => [row]);
  return { ...family, groups };
}

/** An `l1`, `l2` or `chi2` ball around a model. The distance adds up over all the pairs that share a radius. */
export function ballSet(mdp: TabularMdp, ball: AmbiguitySet, shape: SetShape = {}): Result<ModelSet> {
  return attempt(() => {
    const set = shaped(mdp, shape);
    if (ball.kind === "l1" && !ball.weights) return { ...set, region: l1Region(set, ball.radius) };
    // No two models are further apart than this, and a huge radius must not overflow when squared.
    if (ball.kind === "l2") return { ...set, region: ellipsoidRegion(set, Math.min(ball.radius, 1e9) ** 2) };
    if (ball.kind === "chi2" && shape.support !== "all") {
      const weights = set.centre.map((probability) => 1 / Math.max(probability, 1e-100));
      return { ...set, region: ellipsoidRegion(set, ball.radius, weights) };
    }
    const problem = `This ${ball.kind} set cannot be shared across states${shape.support === "all" ? " or leave the support" : ""}.`;
    throw new BallastError("unsupported", problem, "Use plain l1 or l2, or chi2 on the nominal support.");
  });
}

/** Σ weight · (q - p)² ≤ `budget` around a model. `weightOf` takes a pair's index and a successor's, and may give 0. */
export function ellipsoidSet(
  mdp: TabularMdp,
  budget: number,
  weightOf: (pair: number, successor: number) => number,
  shape: SetShape = {},
): Result<ModelSet> {
  return attempt(() => {
    const set = shaped(mdp, shape);
    const { pairActions, pairOffsets, successors } = set.mdp;
    const weights = new Float64Array(successors.length);
    for (const pair of pairActions.keys()) {
      for (let t = pairOffsets[pair]; t < pairOffsets[pair + 1]; t++) weights[t] = weightOf(pair, successors[t]);
    }
    return { ...set, region: ellipsoidRegion(set, budget, pullBack(set, weights)) };
  });
}

/** Every blend Σ ξ(m) · model(m) of several models, with one ξ for all states. The centre is equal, or by `weights`. */
export function mixtureSet(models: readonly TabularMdp[], weights?: ArrayLike<number>): Result<ModelSet> {
  return attempt(() => {
    const mdp = withOutcomes(orThrow(meanModel(models, weights)), (pair) =>
      models.flatMap((model) => outcomesOf(model, pair)),
    );
    const parameters = new Uint32Array(mdp.successors.length);
    for (const pair of mdp.pairActions.keys()) {
      let at = mdp.pairOffsets[pair];
      for (const [m, { pairOffsets }] of models.entries()) {
        const end = at + pairOffsets[pair + 1] - pairOffsets[pair];
        parameters.fill(m, at, end);
        at = end;
      }
    }
    const centre = Float64Array.from(models, (_, m) => weights?.[m] ?? 1);
    const offsets = Uint32Array.of(0, models.length);
    const family = centredOn({ mdp, parameters, shares: mdp.probabilities, offsets, centre }, centre);
    // No two distributions are further apart than √2.
    return { ...family, groups: allRows(family), region: ellipsoidRegion(family, 4) };
  });
}

/**
 * The likelihood's confidence ellipsoid, from a positive count for each parameter. Appendix A.
 *
 * With every entry of a row kept, the log-likelihood's curvature is diagonal: the row's count over the entry's estimate.
 */
export function ellipsoidOfCounts(family: Family, counts: Float64Array, confidence: number): ModelSet {
  const fitted = centredOn(family, counts);
  const curvature = rowTotals(family, counts).map((total, i) => total / fitted.centre[i]);
  const budget = chiSquareQuantile(confidence, counts.length - (family.offsets.length - 1));
  return { ...fitted, groups: allRows(fitted), region: ellipsoidRegion(fitted, budget, curvature) };
}

/** How often the log made each of a model's transitions. */
function transitionCounts(mdp: TabularMdp, log: Dataset): Float64Array {
  const { observation, action } = log;
  if (observation.kind !== "discrete" || action.kind !== "discrete") {
    throw new BallastError("unsupported", "Counting needs discrete states and actions.", "Give a discrete log.");
  }
  const places = new Map<string, number>();
  const keyOf = (...labels: unknown[]): string => JSON.stringify(labels.map(String));
  for (const [state, from] of mdp.states.entries()) {
    for (const pair of range(mdp.stateOffsets[state], mdp.stateOffsets[state + 1])) {
      for (const t of range(mdp.pairOffsets[pair], mdp.pairOffsets[pair + 1]))
        places.set(keyOf(from, mdp.actions[mdp.pairActions[pair]], mdp.states[mdp.successors[t]]), t);
    }
  }
  const counts = new Float64Array(mdp.successors.length);
  for (const [row, state] of log.observations.entries()) {
    if (!log.hasNext[row]) continue;
    const key = keyOf(
      observation.labels[state],
      action.labels[log.actions[row]],
      observation.labels[log.nextObservations[row]],
    );
    const place = places.get(key);
    if (place === undefined) {
      const problem = `Decision ${row + 1} of the log is the transition ${key}, which the model does not have.`;
      throw new BallastError("data", problem, "List every possible transition in the model, with the log's ids.");
    }
    counts[place]++;
  }
  return counts;
}

/**
 * The models that a log does not rule out. `structure` gives the rewards and which transitions are possible; its
 * probabilities play no part.
 */
export function likelihoodSet(structure: TabularMdp, log: Dataset, likelihood: Likelihood = {}): Result<ModelSet> {
  return attempt(() => {
    const { confidence = 0.9, pseudoCount = 0.5, tie } = likelihood;
    checkedNumber("The pseudo-count", pseudoCount, { above: 0 });
    const family = familyOf(orThrow(meanModel([{ ...structure, intervals: undefined }])), tie);
    const counts = pullBack(family, transitionCounts(family.mdp, log)).map((count) => count + pseudoCount);
    return ellipsoidOfCounts(family, counts, confidence);
  });
}
