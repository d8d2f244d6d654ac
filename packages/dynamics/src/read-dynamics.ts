import { existsSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { BallastError, fileError } from "@ballast-rl/core";
import { checkedDynamics, type DynamicsFile } from "./dynamics-file.js";

/** A saved model: the path of a `dynamics.json` or of its run folder, or that file's content. */
export type SavedDynamics = string | object;

function parsed(file: string): unknown {
  let text: string;
  try {
    text = readFileSync(file, "utf8");
  } catch (error) {
    throw fileError(file, error);
  }
  try {
    return JSON.parse(text.trimStart());
  } catch {
    const remedy = "Give a whole copy of a run's dynamics.json, in UTF-8.";
    throw new BallastError("format", "this is not JSON, or it was cut short.", remedy, { file });
  }
}

export function readDynamics(saved: SavedDynamics): DynamicsFile {
  if (typeof saved !== "string") return checkedDynamics(saved);
  const isFolder = existsSync(saved) && statSync(saved).isDirectory();
  const file = isFolder ? join(saved, "dynamics.json") : saved;
  if (isFolder && !existsSync(file)) {
    const remedy = "Give a run of a model-based method, such as --algo mopo.";
    throw new BallastError("file", "this folder has no dynamics.json.", remedy, { file: saved });
  }
  return checkedDynamics(parsed(file), file);
}
