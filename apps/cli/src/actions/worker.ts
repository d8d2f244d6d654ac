import { accessSync, constants, existsSync, mkdirSync } from "node:fs";
import { availableParallelism } from "node:os";
import { BallastError, fileError } from "@ballast-rl/core";
import { Worker } from "bullmq";
import type { Redis } from "ioredis";
import type { WorkerFlags } from "../commands/worker.js";
import { writeWhole } from "../new-file.js";
import { answer, remark } from "../output.js";
import { nameOf, parseJob, refuseForeignCode } from "../sweep/job.js";
import { connect, logKey, PREFIX, QUEUE } from "../sweep/redis.js";
import { threadsEach, Workplace } from "../sweep/workplace.js";

/** A run goes to another worker about ten seconds after its own falls silent, and does so five times at most. */
const TAKEOVER = { lockDuration: 8000, stalledInterval: 2000, maxStalledCount: 5 };

async function fetchLog(redis: Redis, place: Workplace, digest: string): Promise<void> {
  if (existsSync(place.logFile(digest))) return;
  const bytes = await redis.getBuffer(logKey(digest));
  if (!bytes) throw new BallastError("data", "The log is no longer in Redis.", "Run the sweep again.");
  writeWhole(place.logFile(digest), bytes);
}

export async function work(flags: WorkerFlags): Promise<void> {
  const { dir, jobs: concurrency = availableParallelism(), allow = [] } = flags;
  try {
    mkdirSync(dir, { recursive: true });
    accessSync(dir, constants.W_OK);
  } catch (error) {
    throw fileError(dir, error);
  }
  const place = new Workplace(dir);
  const connection = await connect(flags.redis);
  const threads = threadsEach(concurrency);
  const counts = { finished: 0, failed: 0 };
  let isStopping = false;

  const take = async ({ data }: { data: unknown }): Promise<object> => {
    const job = parseJob(data);
    refuseForeignCode(job, allow);
    if (job.log) await fetchLog(connection, place, job.log);
    remark(`Started ${nameOf(job)}.`);
    const trouble = await place.run(job, { threads, isForeign: true });
    if (trouble !== undefined) {
      // Ctrl-C ends the run too. That is no failure: left unanswered, the job goes to another worker.
      await new Promise((go) => setTimeout(() => isStopping || go(undefined), 200));
      throw new Error(trouble);
    }
    remark(`Finished ${nameOf(job)}.`);
    return place.filesOf(job);
  };
  new Worker(QUEUE, take, { connection, prefix: PREFIX, concurrency, ...TAKEOVER })
    .on("completed", () => counts.finished++)
    .on("failed", (_, { message }) => {
      counts.failed++;
      remark(`A run failed. ${message}`);
    })
    .on("error", () => {});
  remark(`Waiting for runs, ${concurrency} at a time.`);

  await new Promise((stop) => process.once("SIGINT", stop).once("SIGTERM", stop));
  isStopping = true;
  answer(flags, counts, () => [`Stopped, after ${counts.finished} finished runs and ${counts.failed} failed ones.`]);
  // Runs notice that this process has gone, and save.
  process.exit(0);
}
