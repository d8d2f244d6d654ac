import { closeSync, fsyncSync, openSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { BallastError, fileError } from "@ballast-rl/core";

/** Runs `body`, and explains any trouble with the file system as being at `place`. */
export function onDisk<A>(place: string, body: () => A): A {
  try {
    return body();
  } catch (error) {
    throw error instanceof BallastError ? error : fileError(place, error);
  }
}

/** After a crash or a failed write, `file` is either as it was or whole. */
export function writeWhole(file: string, ...parts: readonly (string | Uint8Array)[]): void {
  const partial = `${file}.partial`;
  try {
    const descriptor = openSync(partial, "w");
    try {
      for (const part of parts) writeFileSync(descriptor, part);
      fsyncSync(descriptor);
    } finally {
      closeSync(descriptor);
    }
    renameSync(partial, file);
  } finally {
    rmSync(partial, { force: true });
  }
}
