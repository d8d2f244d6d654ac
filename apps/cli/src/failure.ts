import { plain } from "./output.js";

/** Prints what went wrong, and gives the exit code: 2 for trouble with the user's input, 1 for trouble of ours. */
export async function explainFailure(error: unknown, asJson?: boolean): Promise<number> {
  const { BallastError } = await import("@ballast-rl/core");
  if (!(error instanceof BallastError)) {
    console.error("Ballast failed through a fault of its own. Please report this:\n", error);
    return 1;
  }
  console.error(plain(error.message));
  const { tag, problem, remedy, place } = error;
  if (asJson) console.log(JSON.stringify({ error: { tag, problem, remedy, ...place } }));
  return tag === "numerical" ? 1 : 2;
}
