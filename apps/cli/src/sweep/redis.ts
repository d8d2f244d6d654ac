import { BallastError } from "@ballast-rl/core";
import { Redis } from "ioredis";
import { remark } from "../output.js";

/** Everything of ours in Redis has a key that starts with this. */
export const PREFIX = "ballast";
export const QUEUE = "runs";

export const logKey = (digest: string): string => `${PREFIX}:log:${digest}`;

/** Fails at once if nobody answers. Later, it waits for a Redis that has gone away to come back. */
export async function connect(url: string): Promise<Redis> {
  if (!URL.canParse(url) || !/^rediss?:\/\/./.test(url)) {
    throw new BallastError("option", "--redis is not the address of a Redis.", "Write it as redis://HOST:6379.");
  }
  // The host alone: the rest may hold a password.
  const { host } = new URL(url);
  const redis = new Redis(url, { lazyConnect: true, maxRetriesPerRequest: null });
  let trouble: Error | undefined;
  redis.on("error", (error) => {
    trouble ??= error;
  });
  try {
    await redis.connect();
  } catch (error) {
    redis.disconnect();
    const problem = `The Redis at ${host} cannot be used: ${(trouble ?? (error as Error)).message || "it does not answer"}.`;
    throw new BallastError("option", problem, "Check that it is running, and the address and password.");
  }
  let isLost = false;
  redis.on("reconnecting", () => {
    if (!isLost) remark(`Lost the Redis at ${host}. Waiting for it to come back.`);
    isLost = true;
  });
  return redis.on("ready", () => {
    isLost = false;
  });
}
