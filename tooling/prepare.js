// npm runs this before it installs the repository from a git URL, and then packs the `installed` folder alone. That
// folder gets the command with all that it needs, since none of our packages is on a registry. Nothing is built yet,
// so this is JavaScript.
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";

// pnpm runs it too, when it sets the workspace up, and npm runs it twice.
if (!process.env.npm_config_user_agent?.startsWith("pnpm") && !existsSync("installed")) {
  // These belong to the install that the user asked for, and would send ours to the same place.
  const kept = Object.entries(process.env).filter(
    ([name]) => !/^npm_config_(global|location|(local_|global_)?prefix|omit)$/i.test(name),
  );
  const npm = (cwd, ...args) =>
    execFileSync(process.execPath, [process.env.npm_execpath, ...args], {
      cwd,
      env: Object.fromEntries(kept),
      stdio: "inherit",
    });
  npm(".", "run", "tarballs");
  const staging = resolve("tarballs/.installing");
  mkdirSync(staging);
  writeFileSync(`${staging}/package.json`, "{}\n");
  npm(
    staging,
    "install",
    "--no-audit",
    "--no-fund",
    "--no-save",
    ...readdirSync("tarballs/cli").map((name) => `../cli/${name}`),
  );
  for (const file of readdirSync(staging, { recursive: true }))
    if (file.endsWith(".js.map")) rmSync(`${staging}/${file}`);
  renameSync(staging, "installed");
}
