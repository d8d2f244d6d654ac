import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";

/** The functions of addon/addon.cc. */
export interface Addon {
  /** The kernel sets that this CPU can run, best first. */
  readonly kernelSets: readonly string[];
  createPlan(words: Int32Array, arenaLength: number, buffers: Float32Array[], kernels: number, threads: number): object;
  runPlan(plan: object, isTimed?: boolean): void;
  /** Over all timed runs, for each stage: its own seconds, then each operation's, added up over threads. */
  planSeconds(plan: object): number[];
  floatsToLine(values: Float32Array): number;
  copyRows(table: Float32Array, width: number, rows: Uint32Array, to: Float32Array, at: number): void;
}

export const ADDON_PATH = fileURLToPath(
  new URL(`../build/${process.platform}-${process.arch}/ballast.node`, import.meta.url),
);

/** The addon, or `undefined` if it is not built or cannot be loaded on this machine. */
export function loadAddon(): Addon | undefined {
  try {
    return createRequire(import.meta.url)(ADDON_PATH);
  } catch {
    return undefined;
  }
}
