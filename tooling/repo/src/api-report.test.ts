import { writeFileSync } from "node:fs";
import ts from "typescript";
import { expect, it } from "vitest";
import { scratch } from "../../../apps/cli/test/run.js";
import { apiReport } from "./api-report.js";

const at = scratch();
const SOURCE = `interface Size { rows: number }
interface Unused { a: 1 }
/** Says. */
export declare function fit(size: Size): void;
export declare class Table {
  private cells;
  width: number;
}
export {};`;

function reportOf(source) {
  writeFileSync(at("parts.d.ts"), source);
  writeFileSync(at("index.d.ts"), 'export { fit, Table } from "./parts";');
  return apiReport(ts.createProgram([at("index.d.ts")], { noLib: true, types: [] }), at("index.d.ts"));
}

it.each([
  ["size: Size", "size: Size, more: 1", true],
  ["rows: number", "rows: string", true],
  ["width", "breadth", true],
  ["a: 1", "a: 2", false],
  ["Says.", "Tells.", false],
  ["cells", "entries", false],
])("replacing %j by %j changes the report: %s", (before, after, changes) => {
  expect(reportOf(SOURCE.replace(before, after)) !== reportOf(SOURCE)).toBe(changes);
});
