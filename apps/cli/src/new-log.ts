import { accessSync, constants, existsSync, lstatSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { BallastError, fileError, orThrow } from "@ballast-rl/core";
import { checkLogPath, type WriteLogOptions } from "@ballast-rl/data";
import { refuseInput } from "./new-file.js";

/** Trouble with writing a log should show before the work, which may be long. It never replaces one of `inputs`. */
export async function checkLogOutput(
  file: string,
  { force, format }: { readonly force?: boolean; readonly format?: WriteLogOptions["format"] },
  inputs: readonly string[] = [],
): Promise<void> {
  let existing: unknown;
  try {
    existing = lstatSync(file, { throwIfNoEntry: false });
    let folder = dirname(resolve(file));
    while (!existsSync(folder)) folder = dirname(folder);
    accessSync(folder, constants.W_OK);
  } catch (error) {
    throw fileError(file, error);
  }
  refuseInput(file, inputs);
  if (!existing || force) return orThrow(await checkLogPath(file, { format, overwrite: force })());
  const remedy = "Choose another name, or pass --force to replace it.";
  throw new BallastError("file", "something with this name already exists.", remedy, { file });
}
