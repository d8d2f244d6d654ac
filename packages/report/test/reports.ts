import { drawLog, numeric } from "../../core/test/logs.js";
import { choice, networkFile } from "../../runtime/test/files.js";

const spread = (low, high) => Array.from({ length: 200 }, (_, rank) => low + ((high - low) * rank) / 199);

/** An assessment with made-up figures, and `text` wherever it has words. */
const assessment = (text = "The policy is better.") => ({
  verdict: "better",
  summary: text,
  reasons: [text],
  advice: [text],
  logged: { mean: 50, cvar: 5, quantiles: spread(0, 100), episodes: 100, transitions: 1000 },
  estimate: { mean: 150, low: 140, high: 160, cvar: 105, quantiles: spread(100, 200) },
  horizon: 10,
  evidence: { episodes: 30, transitions: 300, seenInTraining: false },
  estimators: [
    { name: "model rollouts", mean: 150, low: 140, high: 160, role: "main" },
    { name: "doubly robust", mean: Number.NaN, role: "unreliable", note: text },
  ],
  coverage: { outsideSteps: 0.02, lostEpisodes: 0 },
  forecastErrors: [1, 5, 10].map((steps) => ({ steps, model: steps / 100, noChange: steps / 10 })),
});

export const reportOn = (dataset, policy, text?) => ({
  title: text ?? "log.csv",
  assessment: assessment(text),
  policy,
  log: {
    dataset,
    files: [{ path: "log.csv", format: "csv", columns: { reward: [text ?? "reward"] } }],
    notes: text ? [text] : [],
    warnings: text ? [{ code: "any", problem: text, remedy: text }] : [],
  },
  metrics: [100, 200, 300].map((step) => ({ phase: text ?? "policy", step, [text ?? "criticLoss"]: 1 / step })),
  warnings: text ? [text] : [],
  settings: { [text ?? "seed"]: { hidden: [64, 64], note: text } },
});

const linear = (observation, action, weights, bias) => {
  const zeros = new Array(weights.length / bias.length).fill(0);
  return networkFile(
    observation,
    action,
    zeros,
    zeros.map(() => 1),
    { weights, bias, activation: "linear" },
  );
};

/** The log's price is random from 10 to 30. The policy's is `20 + 10 · slope · x`, for one of `width` columns. */
export function pricing({ width = 40, column = 17, slope = 1, rows = 5000 } = {}) {
  const observation = numeric(width);
  const action = { kind: "continuous", columns: [{ name: "price", low: 10, high: 30 }] };
  const dataset = drawLog({ observation, action, rows }, (rng) => [
    observation.columns.map(() => rng.integer(3) - 1),
    [10 + 20 * rng.uniform()],
  ]);
  return [
    dataset,
    linear(
      observation,
      action,
      observation.columns.map((_, at) => (at === column ? slope : 0)),
      [0],
    ),
  ];
}

/** The log always waits. The policy acts at the second label, which is one row in four, and where `size` passes 1e9 + 0.9. */
export function shops(text = "act") {
  const observation = {
    kind: "continuous",
    columns: [{ name: text, labels: ["north", text] }, { name: `${text} size` }],
  };
  const action = choice(text, "wait", text);
  const dataset = drawLog({ observation, action, rows: 400 }, (_, row) => [
    [row % 4 ? "north" : text, 1e9 + row / 400],
    "wait",
  ]);
  return [dataset, linear(observation, action, [0, 0, 0, 5, 0, 1], [1e9 + 0.9, 0])];
}

/** The log takes each action in turn. The policy agrees in `calm`, always takes one in `text`, and lacks `rare`. */
export function wards(text = "acute") {
  const spaces = { observation: choice(text, "calm", text, "rare"), action: choice("dose", 0, text) };
  const dataset = drawLog({ ...spaces, rows: 100 }, (_, row) => [
    row < 60 ? "calm" : row < 80 ? text : "rare",
    row % 2 ? text : 0,
  ]);
  const rule = {
    kind: "table",
    choices: [
      [[0, 1]],
      [
        [0, 0.5],
        [1, 0.5],
      ],
    ],
  };
  const observation = choice(text, text, "calm");
  return [dataset, { format: "ballast-policy", formatVersion: 1, observation, action: choice("dose", text, 0), rule }];
}

export const solved = (text = "worn", count = 40) => ({
  title: text,
  start: "averaged over the states",
  states: Array.from({ length: count }, (_, state) => ({
    state: state === 35 ? text : state,
    value: state,
    choices:
      state === 0
        ? []
        : [
            [text, 0.75],
            ["run", 0.25],
          ],
    trusting: state === 35 ? [["run", 1]] : undefined,
  })),
  levels: [
    { name: "none", ifRight: 100, cautious: 100, trusting: 100, changedStates: 0 },
    { name: "l1:0.2", ifRight: 96, cautious: 80, trusting: 65, changedStates: 1 },
  ],
  chosen: 1,
  notes: [text],
  warnings: [text],
  settings: { model: text },
});

/** What a page says, roughly as a reader sees it. */
export const wordsOf = (page) =>
  page
    .replace(/<style>.*<\/style>/s, "")
    .replace(/<\/?(?:bdi|b)\b[^>]*>/g, "")
    .replace(/<[^>]*>/g, " ")
    .replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code))
    .replace(/\s+/g, " ");
