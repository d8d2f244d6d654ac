// Runs one trial: node trial.js METHOD EXPERIMENT SEED. It answers its parent process, or else prints.
import { attemptTask } from "@ballast-rl/core";
import { findExperiment, findReproduction } from "./catalogue.js";

const [method, name, seed] = process.argv.slice(2);
const result = await attemptTask(async () =>
  findExperiment(await findReproduction(method), name).trial(Number(seed)),
)();
const answer = "right" in result ? { trial: result.right } : { error: { ...result.left } };
if (process.send) process.send(answer, () => process.exit());
else console.log(JSON.stringify(answer));
