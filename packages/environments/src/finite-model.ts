import {
  defaultOptions,
  type Label,
  mdpBuilder,
  type OptionSchema,
  orThrow,
  parseOptions,
  type TabularMdp,
} from "@ballast-rl/core";

/** One way that an action can turn out. The successor is an index. */
export type Move = readonly [to: number, probability: number, reward: number];

/** A count stands for the labels 0, 1, 2 and so on. Without `start`, an index, every state is as likely to be first. */
interface Shape {
  readonly states: number | readonly Label[];
  readonly actions: number | readonly Label[];
  readonly start?: number;
}

/** A task's checked settings. A time limit among them is the environment's business. */
export function settled<Values>(task: string, schema: OptionSchema<Values>, given: object): Values {
  return { ...defaultOptions(schema), ...parseOptions(task, schema, { ...given, timeLimit: undefined }) };
}

/** The model in which each state and action, by index, has the given moves. A pair with none is left out. */
export function finiteModel(shape: Shape, movesOf: (state: number, action: number) => readonly Move[]): TabularMdp {
  const [states, actions] = [shape.states, shape.actions].map((labels): readonly Label[] =>
    typeof labels === "number" ? Array.from({ length: labels }, (_, index) => index) : labels,
  );
  const builder = mdpBuilder({ states, actions });
  for (const [state, from] of states.entries()) {
    if ((shape.start ?? state) === state) builder.start(from);
    for (const [index, action] of actions.entries()) {
      for (const [to, probability, reward] of movesOf(state, index))
        builder.add({ from, action, to: states[to], probability, reward });
    }
  }
  return orThrow(builder.build()).mdp;
}
