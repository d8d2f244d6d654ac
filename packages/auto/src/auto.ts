import { armor } from "@ballast-rl/armor";
import {
  type Algorithm,
  average,
  type Dataset,
  episodeReturns,
  type Learned,
  type Option,
  settleOptions,
  type TrainingContext,
} from "@ballast-rl/core";
import { canEstimate, compareCandidates } from "@ballast-rl/evaluation";
import { openEngine } from "@ballast-rl/nn";
import { bc, mopo, td3bc } from "@ballast-rl/offline-baselines";
import { tabular } from "@ballast-rl/tabular";
import { candidatesFor, choose, type Method, WIDE } from "./choice.js";
import { actionVariety } from "./variety.js";

/** Any options of the methods that {@link auto} chooses among. Each goes to the methods that have it. */
export type AutoOptions = Readonly<Record<string, unknown>>;

const METHODS = { tabular, bc, td3bc, armor, mopo } as unknown as Readonly<Record<Method | "tabular", Algorithm>>;

/** Random actions leave a clone little to learn. */
const briefCloning: Algorithm = { ...METHODS.bc, suggest: (log) => ({ ...bc.suggest?.(log), steps: 3000 }) };

/** Every option of every method, each unset unless given. */
const options = Object.fromEntries(
  Object.values(METHODS)
    .flatMap((method) => Object.entries<Option<unknown>>(method.options))
    .map(([name, own]) => [name, { ...own, default: undefined }]),
);

/** The options that decide how long a method runs. */
const LENGTHS = ["steps", "warmSteps", "modelSteps", "rolloutStarts"];

type Candidate = Learned & { readonly name: string; readonly options: Readonly<Record<string, unknown>> };

async function trainCandidates(
  methods: readonly Algorithm[],
  log: Dataset,
  given: AutoOptions,
  context: TrainingContext,
): Promise<Candidate[]> {
  const entries = Object.entries(given).filter(([, value]) => value !== undefined);
  for (const [name] of entries.filter(([name]) => !methods.some((method) => name in method.options))) {
    context.emit({
      kind: "warning",
      text: `Option "${name}" has no effect: no method that suits this log has it. Use --algo to name one that does.`,
    });
  }
  const engine = methods.includes(METHODS.tabular) ? undefined : await openEngine(context);
  const candidates: Candidate[] = [];
  for (const method of methods) {
    const own = Object.fromEntries(entries.filter(([name]) => name in method.options));
    const settled = settleOptions(method, log, own);
    for (const name of LENGTHS) {
      if (engine && name in settled && !(name in own)) settled[name] = engine.affordable(settled[name] as number);
    }
    const emit: TrainingContext["emit"] = (event) =>
      context.emit(
        event.kind === "progress"
          ? { ...event, phase: `${method.name}, ${event.phase}` }
          : { ...event, text: `${method.name}: ${event.text}` },
      );
    candidates.push({
      ...(await method.train(log, settled, { ...context, emit, backend: engine?.backend })),
      name: method.name,
      options: settled,
    });
  }
  return candidates;
}

function announce(
  { name, options, ...learned }: Candidate,
  reason: string,
  context: TrainingContext,
  facts: object,
): Learned {
  const size = options.hidden ? `, with hidden layers of ${options.hidden} and ${options.steps} updates` : "";
  context.emit({ kind: "note", text: `Picked ${name}${size}: ${reason}.` });
  return { ...learned, chosen: { name, reason, options }, details: { ...learned.details, ...facts } };
}

/**
 * Picks a method, a network size and a training length that suit the log, and says what it picked. It trains a
 * clone and, if the logged actions vary enough to learn from, bolder candidates. A fresh model of the log then
 * estimates each, and a bolder one is kept only if its cautious estimate earns that. A log with discrete states and
 * actions goes to `tabular` instead.
 */
export const auto: Algorithm<AutoOptions> = {
  name: "auto",
  summary: "Picks a method and its settings to suit the log.",
  accepts: { source: "log", observations: ["continuous", "discrete"], actions: ["continuous", "discrete"] },
  options,
  async train(log, given, context) {
    if (log.observation.kind === "discrete" && log.action.kind === "discrete") {
      const [counted] = await trainCandidates([METHODS.tabular], log, given, context);
      return announce(counted, "the states and actions are discrete, so they can be counted", context, {});
    }
    const variety = await actionVariety(log, context);
    const measured = `the logged actions have ${Math.round(100 * variety)}% of the variety of random ones`;
    const canCompare = canEstimate(log);
    const names: Method[] = canCompare ? candidatesFor(log, variety) : ["bc"];
    if (names.length > 1) context.emit({ kind: "note", text: `Trying ${names.join(", ")}: ${measured}.` });
    const candidates = await trainCandidates(
      names.map((name) => (name === "bc" && variety >= WIDE ? briefCloning : METHODS[name])),
      log,
      given,
      context,
    );
    if (candidates.length === 1) {
      const reason = canCompare
        ? `${measured}, too little to show what others would do`
        : "too few rows say what followed their actions";
      return announce(candidates[0], reason, context, { variety });
    }

    const estimates = await compareCandidates(
      candidates.map(({ policy }) => policy),
      log,
      context,
    );
    const loggedMean = average(episodeReturns(log));
    const index = choose(estimates, loggedMean, variety);
    const lows = names.map((name, at) => `${name} ${Number(estimates[at].low.toPrecision(4))}`).join(", ");
    const reason =
      estimates[index].low > loggedMean
        ? `it has the best cautious estimate of return (${lows})`
        : `no candidate is sure to beat the log (cautious estimates: ${lows}), and this one ${index === 0 ? "keeps to the logged behaviour" : "has the best estimate"}`;
    return announce(candidates[index], reason, context, {
      variety,
      candidates: names.map((name, at) => ({ name, ...estimates[at] })),
    });
  },
};
