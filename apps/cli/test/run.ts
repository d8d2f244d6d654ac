import { spawn, spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll, vi } from "vitest";

const BIN = fileURLToPath(new URL("../bin/ballast.js", import.meta.url));

/** Runs the built command as a user would. */
export function ballast(args, options = {}) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [BIN, ...args], { encoding: "utf8", ...options });
  return { status, stdout, stderr, json: () => JSON.parse(stdout) };
}

/** A folder that is removed after the file's tests. Gives a function from a name to a path inside it. */
export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), "ballast-"));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return (...names) => join(folder, ...names);
}

/** Starts the command without waiting. `ended` gives what {@link ballast} would, and the signal that ended it. */
export function launch(args, options = {}) {
  const child = spawn(process.execPath, [BIN, ...args], options);
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"])
    child[name].on("data", (text) => Object.assign(output, { [name]: output[name] + text }));
  const ended = new Promise((done) =>
    child.on("close", (status, signal) => done({ ...output, status, signal, json: () => JSON.parse(output.stdout) })),
  );
  return { child, output, ended };
}

/** Waits until `holds` gives something true. */
export const until = (holds) => vi.waitUntil(holds, { timeout: 120_000, interval: 10 });
