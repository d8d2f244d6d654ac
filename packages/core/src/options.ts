import { BallastError } from "./errors.js";

/** One setting of an algorithm. Help, validation and the option tables in the docs all come from it. */
export interface Option<T> {
  /** What it does, and which way it pushes. */
  readonly description: string;
  readonly default: T;
  /** What a valid value is, to complete "must be …". */
  readonly expects: string;
  /** Reads a value, or its spelling on a command line. Gives `undefined` if it is invalid. */
  parse(given: unknown): T | undefined;
}

/** An {@link Option} for each field of `Values`. */
export type OptionSchema<Values> = { readonly [Name in keyof Values]: Option<Values[Name]> };

/** The values that a schema describes. */
export type OptionValues<Schema> = {
  readonly [Name in keyof Schema]: Schema[Name] extends Option<infer T> ? T : never;
};

/** `min` and `max` are allowed values; `above` and `below` are not. */
export interface Range {
  readonly min?: number;
  readonly max?: number;
  readonly above?: number;
  readonly below?: number;
}

const RANGE_WORDS: Readonly<Record<keyof Range, string>> = {
  min: "at least",
  max: "at most",
  above: "above",
  below: "below",
};

function numeric(
  noun: string,
  isKind: (value: number) => boolean,
  range: Range,
): Pick<Option<number>, "expects" | "parse"> {
  const { min = -Infinity, max = Infinity, above = -Infinity, below = Infinity } = range;
  const limits = Object.entries(range).map(([limit, value]) => `${RANGE_WORDS[limit as keyof Range]} ${value}`);
  return {
    expects: limits.length > 0 ? `${noun}, ${limits.join(" and ")}` : noun,
    parse(given) {
      const value = typeof given === "string" && given.trim() !== "" ? Number(given) : given;
      if (typeof value !== "number" || !isKind(value)) return undefined;
      return value >= min && value <= max && value > above && value < below ? value : undefined;
    },
  };
}

/** Gives `value` back if it is a finite number in range, and otherwise throws. `subject` starts the error. */
export function checkedNumber(subject: string, value: number, range: Range): number {
  const { expects, parse } = numeric("a number", Number.isFinite, range);
  const checked = parse(value);
  if (checked !== undefined) return checked;
  throw new BallastError("option", `${subject} cannot be ${value}.`, `It must be ${expects}.`);
}

/** Constructors for the usual kinds of {@link Option}. */
export const option = {
  number(fallback: number, description: string, range: Range = {}): Option<number> {
    return { description, default: fallback, ...numeric("a number", Number.isFinite, range) };
  },

  integer(fallback: number, description: string, range: Range = { min: 1 }): Option<number> {
    return { description, default: fallback, ...numeric("a whole number", Number.isSafeInteger, range) };
  },

  /** One or more whole numbers, spelled `256,256` on a command line. */
  integers(fallback: readonly number[], description: string, range: Range = { min: 1 }): Option<readonly number[]> {
    const item = numeric("whole numbers separated by commas", Number.isSafeInteger, range);
    return {
      description,
      default: fallback,
      expects: item.expects,
      parse(given) {
        const items = (Array.isArray(given) ? given : String(given).split(",")).map(item.parse);
        return items.length > 0 && items.every((value) => value !== undefined) ? items : undefined;
      },
    };
  },

  choice<const Choice extends string>(
    fallback: NoInfer<Choice>,
    description: string,
    choices: readonly Choice[],
  ): Option<Choice> {
    const expects = `one of ${choices.join(", ")}`;
    return { description, default: fallback, expects, parse: (given) => choices.find((choice) => choice === given) };
  },

  /** Text that `isValid` accepts. `expects` completes "must be …". */
  text(fallback: string, description: string, expects: string, isValid: (text: string) => boolean): Option<string> {
    const parse = (given: unknown): string | undefined =>
      typeof given === "string" && isValid(given) ? given : undefined;
    return { description, default: fallback, expects, parse };
  },

  flag(fallback: boolean, description: string): Option<boolean> {
    const parse = (given: unknown): boolean | undefined => [true, false].find((flag) => `${flag}` === String(given));
    return { description, default: fallback, expects: "true or false", parse };
  },
};

/** Checks the settings that were given, and reads any that are text. `owner` names the algorithm in errors. */
export function parseOptions<Values>(
  owner: string,
  schema: OptionSchema<Values>,
  given: Readonly<Record<string, unknown>>,
): Partial<Values> {
  const values: Partial<Values> = {};
  for (const [text, value] of Object.entries(given)) {
    if (value === undefined) continue;
    if (!Object.hasOwn(schema, text)) {
      const known = Object.keys(schema).join(", ");
      throw new BallastError("option", `${owner} has no option "${text}".`, `Its options are: ${known}.`);
    }
    const name = text as keyof Values;
    values[name] = schema[name].parse(value);
    if (values[name] === undefined) {
      const problem = `Option "${text}" of ${owner} cannot be ${JSON.stringify(value)}.`;
      throw new BallastError("option", problem, `It must be ${schema[name].expects}.`);
    }
  }
  return values;
}

/** Every option at its default. */
export function defaultOptions<Values>(schema: OptionSchema<Values>): Values {
  const entries = Object.entries<Option<unknown>>(schema).map(([name, { default: value }]) => [name, value]);
  return Object.fromEntries(entries) as Values;
}
