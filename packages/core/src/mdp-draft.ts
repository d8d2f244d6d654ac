import type { Label } from "@ballast-rl/runtime";
import { BallastError, type Place } from "./errors.js";

const CHUNK_BITS = 10;
const CHUNK = 1 << CHUNK_BITS;

/** A list of numbers that grows in chunks, so that a large model is never held twice. Unset entries are 0. */
class NumberList {
  private readonly chunks: (Float64Array | Uint32Array)[] = [];
  private readonly Chunk: new (
    length: number,
  ) => Float64Array | Uint32Array;

  constructor(Chunk: new (length: number) => Float64Array | Uint32Array) {
    this.Chunk = Chunk;
  }

  set(index: number, value: number): void {
    this.chunks[index >>> CHUNK_BITS] ??= new this.Chunk(CHUNK);
    this.chunks[index >>> CHUNK_BITS][index & (CHUNK - 1)] = value;
  }

  get(index: number): number {
    return this.chunks[index >>> CHUNK_BITS]?.[index & (CHUNK - 1)] ?? 0;
  }
}

/** Numbers labels as they come, so that ids such as 2000000000 cost no memory. `3` and `"3"` are one label. */
export class LabelTable<Name extends Label> {
  readonly labels: Name[] = [];
  private readonly indices = new Map<Label, number>();
  private readonly noun: string;
  readonly declared: boolean = false;

  constructor(noun: string, declared: readonly Name[] | undefined, place: Place) {
    this.noun = noun;
    for (const [index, label] of (declared ?? []).entries()) {
      if (this.indexOf(label, place) === index) continue;
      throw new BallastError("data", `The ${noun} ${JSON.stringify(label)} is listed twice.`, "List it once.", place);
    }
    this.declared = declared !== undefined;
  }

  indexOf(label: Name, place: Place): number {
    const key = typeof label === "string" && String(Number(label)) === label ? Number(label) : label;
    const index = this.indices.get(key);
    if (index !== undefined) return index;
    const shown = typeof label === "number" ? label : JSON.stringify(label);
    if (typeof label !== "string" && !Number.isFinite(label)) {
      throw new BallastError("data", `${shown} cannot name a ${this.noun}.`, "Use text or a finite number.", place);
    }
    if (this.declared) {
      const remedy = `Check its spelling, or add it to the ${this.noun}s.`;
      throw new BallastError("data", `The model has no ${this.noun} ${shown}.`, remedy, place);
    }
    this.indices.set(key, this.labels.length);
    return this.labels.push(label) - 1;
  }

  /** The labels in their final order, and each index's place in it. Undeclared numbers are sorted. */
  ordered(): { labels: Name[]; ranks: Uint32Array } {
    const { labels } = this;
    const order = Array.from(labels.keys());
    if (!this.declared && labels.every((label) => typeof label === "number")) {
      order.sort((a, b) => (labels[a] as number) - (labels[b] as number));
    }
    const ranks = new Uint32Array(order.length);
    for (const [rank, index] of order.entries()) ranks[index] = rank;
    return { labels: order.map((index) => labels[index]), ranks };
  }
}

/** A model's transitions as they were given. */
export class Draft<State extends Label, Action extends Label> {
  readonly from = new NumberList(Uint32Array);
  readonly action = new NumberList(Uint32Array);
  readonly to = new NumberList(Uint32Array);
  readonly low = new NumberList(Float64Array);
  /** Set only for an interval that is more than a point. */
  readonly high = new NumberList(Float64Array);
  readonly reward = new NumberList(Float64Array);
  /** The line of the file, or 0. */
  readonly row = new NumberList(Uint32Array);
  readonly starts = new Map<number, number>();
  readonly terminals = new Map<number, number>();
  length = 0;
  hasIntervals = false;

  readonly states: LabelTable<State>;
  readonly actions: LabelTable<Action>;
  readonly file: string | undefined;
  /** Tells this model from the others in its file, such as " of outcome 3". */
  readonly suffix: string;

  constructor(states: LabelTable<State>, actions: LabelTable<Action>, file: string | undefined, suffix: string) {
    this.states = states;
    this.actions = actions;
    this.file = file;
    this.suffix = suffix;
  }

  describe(state: Label, action: Label): string {
    return `state ${JSON.stringify(state)}, action ${JSON.stringify(action)}${this.suffix}`;
  }
}
