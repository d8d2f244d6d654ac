import {
  appendFileSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  renameSync,
  rmdirSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { attempt, BallastError, fileError, type Result } from "@ballast-rl/core";

const METRICS = "metrics.jsonl";
/** `policy.json` is moved into place last, so a folder that has it is complete. */
const RUN_FILES: readonly string[] = [
  "config.json",
  METRICS,
  "report.json",
  "report.html",
  "dynamics.json",
  "policy.json",
];

/** The text of a run's files, by name. */
export type RunFiles = Readonly<
  Partial<Record<"config.json" | "report.json" | "report.html" | "dynamics.json" | "policy.json", string>>
>;

/** A run in progress. Nothing in its folder changes until it finishes. */
export interface Run {
  /** Adds a line to `metrics.jsonl`. */
  record(metrics: object): void;
  /**
   * Writes the run's files, given by name, and says which folder they are in. If another run took the folder
   * meanwhile, that is a new folder beside it.
   */
  finish(files: RunFiles): Result<string>;
  /** Removes what an unfinished run has written. Does nothing after `finish`. */
  abandon(): void;
}

const holdsRun = (folder: string): boolean => RUN_FILES.some((name) => existsSync(join(folder, name)));

/** `folder` if nothing has that name, and otherwise the first of `folder-2`, `folder-3`, … that is free. */
export function freeFolder(folder: string): string {
  const stem = folder.replace(/[\\/]+$/, "");
  let free = stem;
  for (let count = 2; existsSync(free); count++) free = `${stem}-${count}`;
  return free;
}

function onDisk<A>(folder: string, body: () => A): A {
  try {
    return body();
  } catch (error) {
    throw fileError(folder, error);
  }
}

/** Prepares a folder for a run, so that trouble with it shows before the work. One that holds a run needs `replace`. */
export function startRun(folder: string, { replace = false }: { readonly replace?: boolean } = {}): Result<Run> {
  return attempt(() => {
    if (!replace && holdsRun(folder)) {
      throw new BallastError(
        "file",
        "this folder already holds a run.",
        "Choose another --out, or pass --force to replace that run.",
        { file: folder },
      );
    }
    const isNew = !existsSync(folder);
    const staging = onDisk(folder, () => {
      mkdirSync(folder, { recursive: true });
      const made = mkdtempSync(join(folder, ".unfinished-"));
      writeFileSync(join(made, METRICS), "");
      return made;
    });
    const publish = (files: RunFiles): string => {
      for (const [name, text] of Object.entries(files)) writeFileSync(join(staging, name), text);
      if (!replace && holdsRun(folder)) {
        const beside = freeFolder(folder);
        mkdirSync(beside);
        return moveRun(staging, beside);
      }
      return moveRun(staging, folder);
    };
    return {
      record: (metrics) => onDisk(folder, () => appendFileSync(join(staging, METRICS), `${JSON.stringify(metrics)}\n`)),
      finish: (files) => attempt(() => onDisk(folder, () => publish(files))),
      abandon() {
        if (!existsSync(staging)) return;
        rmSync(staging, { recursive: true });
        if (isNew && readdirSync(folder).length === 0) rmdirSync(folder);
      },
    };
  });
}

function moveRun(staging: string, folder: string): string {
  for (const name of RUN_FILES) {
    // A file of the replaced run must not pass for part of this one.
    if (existsSync(join(staging, name))) renameSync(join(staging, name), join(folder, name));
    else rmSync(join(folder, name), { force: true });
  }
  rmdirSync(staging);
  return folder;
}
