import { dynaOptions, paperPresets, publishedDyna } from "@ballast-rl/actor-critic";
import { type OptionValues, option } from "@ballast-rl/core";

export const options = {
  weighting: option.choice(
    "policy",
    "What a real step is drawn by: its policy's closeness (PDML), age, td-error (PER), top value (RECALL) or both-errors (MaPER).",
    ["policy", "age", "td-error", "value", "both-errors"],
  ),
  applyTo: option.choice("both", "Where those draws are used: the model's fitting, the starts of rollouts, or both.", [
    "both",
    "fitting",
    "starts",
  ]),
  currentShare: option.number(0.02, "p: the least share of draws from the newest block. Higher forgets more.", {
    min: 0,
    below: 1,
  }),
  decay: option.number(
    0.96,
    "With weighting=age, a block's weight against the next newer one's. Lower forgets sooner.",
    {
      above: 0,
      max: 1,
    },
  ),
  probes: option.integer(1000, "States at which policies are compared. More are steadier and slower; 0 uses all.", {
    min: 0,
  }),
  ...dynaOptions,
};

/**
 * The options of {@link pdml}.
 * @interface
 */
export type PdmlOptions = OptionValues<typeof options>;

export const presets: Record<string, Partial<PdmlOptions>> = paperPresets<PdmlOptions>(publishedDyna, {
  hopper: { horizon: [1, 15, 20_000, 100_000] },
  walker2d: { steps: 6_000_000 },
  halfcheetah: { steps: 6_000_000 },
  humanoid: { horizon: [1, 25, 20_000, 300_000], steps: 6_000_000 },
});
