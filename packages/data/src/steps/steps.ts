import { BallastError } from "@ballast-rl/core";
import type { LogFile, Remarks } from "../log.js";
import type { LogOptions } from "../log-options.js";
import { checkRowsReach } from "../tables/grid.js";
import { isMissingText, looseNumbers, substitute, textNumbers } from "../tables/numbers.js";
import { cellError, cellText, type Declared, nameKey, type Table, type TableColumn } from "../tables/table.js";
import { quote } from "../wording.js";
import { combineFields, type Field, inferField, labelField, numberField, restoreFields } from "./fields.js";
import { Mark, type Marked, markRows } from "./marks.js";
import { type Order, readOrder } from "./order.js";
import { readRewards } from "./rewards.js";
import { assignRoles, columnsNamed, namesOf, type Roles } from "./roles.js";

/** A table's rows by meaning, still in the order of the file. */
export interface Steps extends Marked {
  readonly state: readonly Field[];
  /** Empty, or one field for each of `state`. */
  readonly nextState: readonly Field[];
  readonly action: readonly Field[];
  readonly rewards: Float64Array;
  readonly probabilities?: Float64Array;
  readonly episode?: Field;
  readonly order?: Order;
  readonly declared: { readonly state?: Declared; readonly action?: Declared };
  readonly placeOf: Table["placeOf"];
}

/** Ids can be any text. Where most are numbers, a word on one row alone is a fault and not an episode. */
function idField(table: Table, column: TableColumn): Field {
  const { codes, texts } = column;
  if (!codes) return numberField(table, column);
  const counts = new Uint32Array(texts.length);
  for (const code of codes) counts[code]++;
  if (counts[0] <= table.rows / 2) return labelField(column);
  const spelled = textNumbers(table, column).map((value) => (Math.abs(value) < 1e15 ? value : Number.NaN));
  const isFault = (text: string, code: number): boolean =>
    isMissingText(text) || (counts[code] === 1 && !/^\d+$/.test(text));
  return labelField({
    ...column,
    numbers: substitute(column, spelled),
    texts: texts.map((text, code) => (isFault(text, code) ? "" : text)),
  });
}

function readEpisode(table: Table, columns: readonly TableColumn[]): Field | undefined {
  const fields = columns.map((column) => {
    const field = idField(table, column);
    const row = field.values.findIndex((value) => !Number.isFinite(value));
    if (row < 0) return field;
    const text = cellText(column, row);
    const problem = text === "" ? "the row has no episode id." : `${quote(text)} is not an episode id like the others.`;
    throw cellError(table, column, row, problem, "Fill in the episode on every row.");
  });
  return fields.length > 0 ? combineFields(fields) : undefined;
}

function readProbabilities(
  table: Table,
  [column]: readonly TableColumn[],
  marks: Uint8Array,
  remarks: Remarks,
): Float64Array | undefined {
  if (!column) return undefined;
  const cells = looseNumbers(table, column);
  const values = /log_?p/.test(nameKey(column.name)) ? cells.map(Math.exp) : cells;
  const row = values.findIndex(
    (value, at) => !(value > 0 && value < Infinity) && !(marks[at] & (Mark.stateOnly | Mark.faulty)),
  );
  if (row < 0) return values;
  const problem = `${quote(cellText(column, row))} is not a probability above 0, so the column is not used.`;
  const remedy = "Fix the cell if you need the probabilities. Training does not.";
  remarks.warnings.push({
    code: "columns-not-used",
    problem: cellError(table, column, row, problem, "").message.trimEnd(),
    remedy,
  });
  return undefined;
}

/** What a format says of each column holds only while the columns are the format's own. */
function declaredOf(table: Table, role: "state" | "action", options: LogOptions): Declared | undefined {
  const declared = table[role];
  return declared && (options[role] || options.ignore) ? { kind: declared.kind, labels: declared.labels } : declared;
}

function readFields(
  table: Table,
  roles: Roles,
  options: LogOptions,
): Pick<Steps, "state" | "action" | "nextState" | "declared"> {
  const categorical = (options.categorical ?? []).flatMap((pattern) => {
    const found = columnsNamed([...roles.state, ...roles.action], pattern);
    if (found.length > 0) return found;
    const problem = `--categorical names ${quote(pattern)}, which is not a state or action column.`;
    throw new BallastError("option", problem, "Check the spelling, and add the column to --state.", {
      file: table.file,
    });
  });
  const declared = { state: declaredOf(table, "state", options), action: declaredOf(table, "action", options) };
  const [state, action] = (["state", "action"] as const).map((role) => {
    const kind = options[`${role}Kind`];
    const fields = roles[role].map((column) => {
      if (categorical.includes(column) || (kind === "discrete" && column.codes)) return labelField(column);
      if (kind === "continuous" && role === "action") return numberField(table, column);
      return inferField(table, column, roles[role].length === 1 && kind !== "continuous");
    });
    return restoreFields(fields, declared[role]?.columns);
  });
  const nextState = roles.nextState.map((column, index) =>
    state[index].labels ? labelField(column) : numberField(table, column),
  );
  return { state, action, nextState, declared };
}

/** The columns that have no role. One with no name, beside a state or action, is likely part of it. */
function ignoredColumns({ file, columns }: Table, roles: Roles, remarks: Remarks): TableColumn[] {
  const used = new Set(Object.values(roles).flatMap((found) => found.flatMap(({ name, parent }) => [name, parent])));
  const features = [...roles.state, ...roles.action];
  const spilled = columns.findIndex(
    ({ name, numbers }, index) => name === "" && features.includes(columns[index - 1]) && numbers.some(Number.isFinite),
  );
  if (spilled >= 0) {
    const problem = `${file}: the column after ${quote(columns[spilled - 1].name)} has numbers but no name, and is not used.`;
    remarks.warnings.push({
      code: "columns-not-used",
      problem,
      remedy: "If it is part of the state or action, name it.",
    });
  }
  return columns.filter(({ name }) => !used.has(name));
}

/** Reads a table's columns by their roles. */
export function readSteps(table: Table, options: LogOptions, remarks: Remarks): { steps: Steps; file: LogFile } {
  const { file, format, sheet, placeOf } = table;
  const assigned = assignRoles(table, options, remarks);
  if (table.rows === 0) {
    throw new BallastError("data", "there are column names but no rows.", "Export the log again.", { file });
  }
  const { rewards, used } = readRewards(table, assigned, options);
  const roles = { ...assigned, ...used };
  const ignored = ignoredColumns(table, roles, remarks);
  checkRowsReach(
    table,
    table.columns.filter((column) => !ignored.includes(column)),
  );
  const fields = readFields(table, roles, options);
  const { marks, faultAt } = markRows(table, roles, fields, rewards, options.missing === "mark");
  const episode = readEpisode(table, roles.episode);
  const order = readOrder(table, roles.order, (row) => (marks[row] & Mark.stateOnly) > 0, options, remarks);
  const probabilities = readProbabilities(table, roles.actionProbability, marks, remarks);
  if (!order) ignored.push(...roles.order.splice(0));
  if (!probabilities) ignored.push(...roles.actionProbability.splice(0));
  const listed = Object.entries({ ...roles, ignored }).filter(([, found]) => found.length > 0);
  const columns = Object.fromEntries(listed.map(([role, found]) => [role, namesOf(found)]));
  return {
    steps: { ...fields, rewards, probabilities, episode, order, marks, faultAt, placeOf },
    file: { path: file, format, ...(sheet && { sheet }), columns },
  };
}
