import type { Standing } from "./race.js";

export const figure = (value: number): string => String(Number(value.toPrecision(3)));

function timesOf({ median, least, most }: Standing): string {
  const [unit, scale] = (
    [
      ["s", 1],
      ["ms", 1e3],
      ["µs", 1e6],
    ] as const
  ).find(([, own]) => median * own >= 0.1) ?? ["ns", 1e9];
  return `${figure(median * scale)} ${unit} (${figure(least * scale)} to ${figure(most * scale)})`;
}

/** The largest difference between a side's check and the expected numbers. It throws if that is over `allowed`. */
export function gapOf({ name, check }: Standing, expected: readonly number[], allowed: number): string {
  const gap = Math.max(...expected.map((own, at) => Math.abs(own - check[at])));
  if (check.length === expected.length && gap <= allowed) return gap.toExponential(0);
  throw new Error(`${name} computes something else: ${check.slice(0, 8)} for ${expected.slice(0, 8)}, off by ${gap}.`);
}

/** Prints a Markdown table, with each side's time as a multiple of the first one's. */
export function printRace(
  title: string,
  standings: readonly Standing[],
  last?: [string, (own: Standing) => string],
): void {
  const rows = standings.map((own) => [
    [`${own.name} ${own.version}`.trim(), own.setting].filter(Boolean).join(", "),
    timesOf(own),
    figure(own.median / standings[0].median),
    `${Math.round(own.peakBytes / 1e6)} MB`,
    ...(last ? [last[1](own)] : []),
  ]);
  const head = [title, "Median (range)", "Ratio", "Peak memory", ...(last ? [last[0]] : [])];
  console.log(`\n${[head, head.map(() => "-"), ...rows].map((row) => `| ${row.join(" | ")} |`).join("\n")}`);
}
