// The thread that stoppable.ts starts.
import { writeSync } from "node:fs";
import { isatty, WriteStream } from "node:tty";
import { workerData } from "node:worker_threads";
import { RunStopped } from "@ballast-rl/runs";
import { explainFailure } from "./failure.js";
import { remark } from "./output.js";
import { RUNNING, SAVING, type TrainingOrder } from "./stoppable.js";
import { runTraining } from "./training.js";

const { paths, flags, signal }: TrainingOrder = workerData;

function writeAll(descriptor: number, bytes: Uint8Array): void {
  for (let at = 0; at < bytes.length; ) {
    try {
      at += writeSync(descriptor, bytes, at);
    } catch (error) {
      // A reader that has gone, such as `head`, must not cost the run.
      if ((error as NodeJS.ErrnoException).code !== "EAGAIN") return;
      Atomics.wait(signal, 0, signal[0], 2);
    }
  }
}

// A thread's own streams hold text back until its event loop turns.
for (const [descriptor, stream] of [process.stdout, process.stderr].map((own, at) => [at + 1, own] as const)) {
  const write = (chunk: string | Uint8Array, ...rest: unknown[]): boolean => {
    writeAll(descriptor, Buffer.from(chunk));
    rest.find((own) => typeof own === "function")?.();
    return true;
  };
  Object.assign(stream, { write }, isatty(descriptor) && { isTTY: true, columns: new WriteStream(descriptor).columns });
}

function shouldStop(): boolean {
  if (Atomics.load(signal, 0) === RUNNING) return false;
  Atomics.store(signal, 0, SAVING);
  return true;
}

try {
  await runTraining(paths, flags, { shouldStop });
} catch (error) {
  if (error instanceof RunStopped) remark("\nSaved and stopped. The same command with --resume goes on from here.");
  else process.exitCode = await explainFailure(error, flags.json);
}
