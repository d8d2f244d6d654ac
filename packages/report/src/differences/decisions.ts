import {
  attempt,
  createRng,
  type Dataset,
  type DiscreteSpace,
  type Label,
  orThrow,
  type PolicyFile,
  type Value,
  valueAt,
} from "@ballast-rl/core";
import { fitPolicy } from "@ballast-rl/environments";
import { loadPolicy } from "@ballast-rl/runtime";

/** A network is asked about this many rows. A discrete state is asked about once, so all rows count. */
const MOST_ROWS = 4000;

/** An action as amounts of its parts: the value of each column, or the probability of each label. */
type Amounts = readonly (readonly [part: number, amount: number])[];

/** What the log and the policy did at the same rows. */
export interface Decisions {
  readonly log: Dataset;
  /** The names of the action's columns, or its labels. */
  readonly parts: readonly Label[];
  readonly rows: readonly number[];
  /** How many more rows were drawn that the policy has no answer for. */
  readonly unanswered: number;
  /** Both take a place in `rows`. */
  logged(index: number): Amounts;
  chosen(index: number): Amounts;
}

/** The mean actions over some of the decisions, by part. */
export interface Group {
  readonly key: number;
  readonly count: number;
  readonly logged: Float64Array;
  readonly chosen: Float64Array;
}

/** The policy as the log would call it, or `undefined` where it has no answer. */
function actor(log: Dataset, file: PolicyFile): (seen: Value) => Value | undefined {
  // The policy may have actions that the log lacks.
  const action = log.action.kind === "discrete" && file.action.kind === "discrete" ? file.action : log.action;
  const { act } = orThrow(fitPolicy(loadPolicy(file), { observation: log.observation, action }, "log"));
  return (seen) => {
    const taken = attempt(() => act(seen));
    return "right" in taken ? taken.right : undefined;
  };
}

/** Gives the policy's action at a row in the log's parts, and adds to `parts` any label that the log lacks. */
function chooser(log: Dataset, file: PolicyFile, parts: Label[]): (row: number) => Amounts | undefined {
  const seenAt = (row: number): Value => valueAt(log.observation, log.observations, row);
  const indices = new Map(parts.map((label, index) => [String(label), index]));
  const partOf = (label: Label): number => {
    if (!indices.has(String(label))) indices.set(String(label), parts.push(label) - 1);
    return indices.get(String(label)) as number;
  };
  const { rule } = file;
  if (rule.kind !== "table") {
    const act = actor(log, file);
    return (row) => {
      const taken = act(seenAt(row));
      if (taken === undefined) return undefined;
      return typeof taken === "object" ? [...(taken as number[]).entries()] : [[partOf(taken), 1]];
    };
  }
  // A table may randomise, so its probabilities stand in for draws.
  const [states, labels] = [file.observation, file.action].map((space) => (space as DiscreteSpace).labels);
  const table = new Map(states.map((state, index) => [String(state), rule.choices[index]]));
  return (row) => {
    const choices = table.get(String(seenAt(row)));
    if (log.action.kind === "discrete") return choices?.map(([index, share]) => [partOf(labels[index]), share]);
    return choices && [[0, choices.reduce((mean, [index, share]) => mean + share * Number(labels[index]), 0)]];
  };
}

export function decisionsOf(log: Dataset, policy: PolicyFile): Decisions {
  const { observation, action, observations, actions, rewards } = log;
  const parts = action.kind === "discrete" ? [...action.labels] : action.columns.map(({ name }) => name);
  const choose = chooser(log, policy, parts);
  const isDiscrete = observation.kind === "discrete";
  const drawn = [...rewards.keys()];
  if (!isDiscrete) {
    createRng(0).shuffle(drawn);
    drawn.splice(MOST_ROWS);
  }
  const keyOf = (row: number): number => (isDiscrete ? observations[row] : row);
  const answers = new Map<number, Amounts | undefined>();
  for (const row of drawn) if (!answers.has(keyOf(row))) answers.set(keyOf(row), choose(row));
  const rows = drawn.filter((row) => answers.get(keyOf(row)));
  return {
    log,
    parts,
    rows,
    unanswered: drawn.length - rows.length,
    logged: (index) =>
      action.kind === "discrete"
        ? [[actions[rows[index]], 1]]
        : parts.map((_, part) => [part, actions[rows[index] * parts.length + part]]),
    chosen: (index) => answers.get(keyOf(rows[index])) as Amounts,
  };
}

/** Groups the decisions by a key for each place in `rows`, lowest key first. */
export function groupsOf({ rows, parts, logged, chosen }: Decisions, keyOf: (index: number) => number): Group[] {
  const groups = new Map<number, Group & { count: number }>();
  for (let index = 0; index < rows.length; index++) {
    const key = keyOf(index);
    const group = groups.get(key) ?? {
      key,
      count: 0,
      logged: new Float64Array(parts.length),
      chosen: new Float64Array(parts.length),
    };
    if (group.count++ === 0) groups.set(key, group);
    for (const [part, amount] of logged(index)) group.logged[part] += amount;
    for (const [part, amount] of chosen(index)) group.chosen[part] += amount;
  }
  return [...groups.values()]
    .sort((a, b) => a.key - b.key)
    .map(({ key, count, ...sums }) => ({
      key,
      count,
      logged: sums.logged.map((sum) => sum / count),
      chosen: sums.chosen.map((sum) => sum / count),
    }));
}
