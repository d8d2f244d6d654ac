import { lstatSync, mkdirSync, mkdtempSync, renameSync, rmSync, type Stats, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { BallastError, fileError } from "@ballast-rl/core";

/** Refuses to write to one of the command's `inputs`, under whatever name. */
export function refuseInput(file: string, inputs: readonly string[]): void {
  const [target, ...others] = [file, ...inputs].map((path) => statSync(path, { throwIfNoEntry: false }));
  if (!target || !others.some((other) => other?.ino === target.ino && other.dev === target.dev)) return;
  throw new BallastError("file", "this command reads this file.", "Choose another name to write to.", { file });
}

/** Refuses a path that is taken. `force` allows an existing file, unless it is one of the command's `inputs`. */
export function checkFree(file: string, force: boolean | undefined, inputs: readonly string[]): void {
  let taken: Stats | undefined;
  try {
    taken = lstatSync(file, { throwIfNoEntry: false });
  } catch (error) {
    throw fileError(file, error);
  }
  if (!taken) return;
  if (taken.isDirectory()) throw fileError(file, { code: "EISDIR" });
  refuseInput(file, inputs);
  if (!force) {
    throw new BallastError(
      "file",
      "this file already exists.",
      "Choose another --out, or pass --force to replace it.",
      { file },
    );
  }
}

/** Nothing appears at `file` until all of it is written. */
export function writeWhole(file: string, content: string | Uint8Array): void {
  let staging: string | undefined;
  try {
    mkdirSync(dirname(file), { recursive: true });
    staging = mkdtempSync(join(dirname(file), ".ballast-"));
    writeFileSync(join(staging, "content"), content);
    renameSync(join(staging, "content"), file);
  } catch (error) {
    throw fileError(file, error);
  } finally {
    if (staging) rmSync(staging, { recursive: true, force: true });
  }
}
