import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./root.js";

/** Runs the repository's own version of pnpm, which need not be installed. */
export function pnpm(args: readonly string[], cwd: string = ROOT): void {
  const { packageManager } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  try {
    execFileSync("npx", ["-y", packageManager, ...args], {
      cwd,
      stdio: ["ignore", "pipe", "inherit"],
      encoding: "utf8",
    });
  } catch (error) {
    throw new Error(`pnpm ${args.join(" ")} failed.\n${(error as { stdout?: string }).stdout ?? error}`);
  }
}
