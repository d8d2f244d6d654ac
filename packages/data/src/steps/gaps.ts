import { BallastError } from "@ballast-rl/core";
import type { Remarks } from "../log.js";
import { quote } from "../wording.js";
import type { Field } from "./fields.js";
import { Mark } from "./marks.js";
import type { Steps } from "./steps.js";

type States = Pick<Steps, "state" | "nextState">;

/** The middle reading, which unlike a mean is a value that the column can hold. */
function fillerOf({ name, values }: Field): number {
  const readings = values.filter(Number.isFinite).sort();
  if (readings.length > 0) return readings[readings.length >> 1];
  throw new BallastError("data", "every cell is empty.", "Leave the column out with --ignore.", { column: name });
}

/** Fills the gaps in state columns, and gives each such column a partner, `NAME_seen`, that is 0 at its gaps. */
export function markGaps({ state, nextState }: States, marks: Uint8Array, remarks: Remarks): States {
  const isGap = (value: number): boolean => !Number.isFinite(value);
  const gappy = [...state.keys()].filter(
    (column) =>
      state[column].values.some(isGap) ||
      nextState[column]?.values.some((value, row) => isGap(value) && marks[row] & Mark.next),
  );
  const fillers = new Map(gappy.map((column) => [column, fillerOf(state[column])]));
  for (const [column, filler] of fillers) {
    const { name, labels } = state[column];
    if (state.some((other) => other.name === `${name}_seen`)) {
      const problem = `${quote(name)} has gaps, but ${quote(`${name}_seen`)} is already a column.`;
      throw new BallastError("data", problem, "Leave that column out with --ignore, or fill the gaps with any number.");
    }
    const shown = labels ? quote(labels[filler]) : filler;
    remarks.notes.push(`Where ${quote(name)} has a gap it now holds ${shown}, and ${quote(`${name}_seen`)} is 0.`);
  }
  const marked = (fields: readonly Field[]): readonly Field[] =>
    fields.length === 0
      ? fields
      : [
          ...fields.map((field, column) => {
            const filler = fillers.get(column);
            if (filler === undefined) return field;
            return { ...field, values: field.values.map((value) => (isGap(value) ? filler : value)) };
          }),
          ...gappy.map((column) => ({
            name: `${state[column].name}_seen`,
            values: fields[column].values.map((value) => Number(!isGap(value))),
          })),
        ];
  return { state: marked(state), nextState: marked(nextState) };
}
