import { readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { publint } from "publint";
import { formatMessage } from "publint/utils";
import { beforeAll, describe, expect, it } from "vitest";
import { hasAddon } from "../config/addon.js";
import { ROOT } from "../repo/src/root.js";
import { members } from "../repo/src/workspace.js";
import { cloneInto, emptyProject, sh, temporary } from "./outside.js";

const home = temporary();
const published = members().filter(({ isPublished }) => isPublished);
const tarballOf = ({ shortName, version }) =>
  join(ROOT, "tarballs", shortName, `ballast-rl-${shortName}-${version}.tgz`);
const INSTALL = "npm install --no-audit --no-fund";
const NO_COMPILER = { CXX: "no-such-compiler" };

function installed(name, env = {}) {
  const project = emptyProject(join(home, name));
  sh(project, `${INSTALL} "${ROOT}"/tarballs/${name}/*.tgz`, env);
  return project;
}

/** From a log to an action, as in the README, with fewer updates. */
function mainJob(project, flags = "--steps 2000") {
  const { stdout, stderr } = sh(
    project,
    `npx ballast train "${ROOT}/docs/examples/shop.csv" ${flags} --force --out run --json`,
  );
  const report = JSON.parse(stdout);
  expect(readFileSync(join(project, "run/report.html"), "utf8")).toContain("shop.csv");
  expect(JSON.parse(sh(project, "echo '[4, 38.5]' | npx ballast act run").stdout)[0]).toBeGreaterThan(10);
  return { backend: report.details.backend, verdict: report.verdict, stderr };
}

beforeAll(() => void sh(ROOT, "node tooling/repo/dist/write-tarballs.js"));

it.each(published)("$shortName passes publint", async (member) => {
  const tarball = new Uint8Array(readFileSync(tarballOf(member))).buffer;
  const { messages, pkg } = await publint({ pack: { tarball }, level: "warning" });
  expect(messages.map((message) => formatMessage(message, pkg))).toEqual([]);
});

describe("alone in an empty project", () => {
  const libraries = published.filter(({ isLibrary }) => isLibrary);
  const projects = join(home, "alone");
  // One install makes all the projects. With nothing hoisted, a package sees only what it declares.
  beforeAll(() => {
    const overrides = Object.fromEntries(published.map((own) => [own.name, `file:${tarballOf(own)}`]));
    emptyProject(projects);
    writeFileSync(join(projects, "pnpm-workspace.yaml"), JSON.stringify({ packages: ["*"], hoist: false, overrides }));
    for (const { name, shortName } of libraries)
      emptyProject(join(projects, shortName), { dependencies: { [name]: "*" } });
    const { packageManager } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
    sh(projects, `npx -y ${packageManager} install --ignore-scripts --prefer-offline --no-frozen-lockfile`);
  });

  it.each(libraries)("$shortName loads, and has types for all that it exports", ({ name, shortName }) => {
    const project = join(projects, shortName);
    const names = sh(
      project,
      `node -e 'import("${name}").then((all) => console.log(Object.keys(all).join()))'`,
    ).stdout.trim();
    const code = `import { ${names} } from "${name}";\n// @ts-expect-error\nexport const wrong: symbol = ${names.split(",")[0]};\n`;
    writeFileSync(join(project, "use.ts"), code);
    // The types of TensorFlow.js and MuJoCo have errors of their own, for which users set skipLibCheck. Ours are checked.
    const tsc = `"${ROOT}node_modules/.bin/tsc" --noEmit --strict --module nodenext --listFiles use.ts || true`;
    const lines = sh(project, tsc).stdout.split("\n");
    expect(lines).toContainEqual(expect.stringContaining(`${name}/dist/index.d.ts`));
    expect(lines.filter((line) => /^(use\.ts|error|.*\/@ballast-rl\/.*: error)/.test(line))).toEqual([]);
  });
});

it("installs planning in under 5 MB, fp-ts aside", () => {
  const modules = join(installed("planning"), "node_modules");
  const files = readdirSync(modules, { recursive: true }).filter((file) => !file.startsWith("fp-ts"));
  const bytes = files
    .map((file) => statSync(join(modules, file)))
    .reduce((sum, own) => sum + (own.isFile() ? own.size : 0), 0);
  console.log(`planning installs ${bytes} bytes.`);
  expect(files).toContain("@ballast-rl/planning/dist/index.js");
  expect(bytes).toBeLessThan(5e6);
});

describe.runIf(hasAddon)("the command", () => {
  let project = "";
  beforeAll(() => {
    project = installed("cli", NO_COMPILER);
  });

  it("runs the main job from the tarballs, on the binary that they carry", () => {
    expect(mainJob(project)).toMatchObject({ backend: "native", verdict: "better" });
  });

  it("runs on wasm with no compiler and no binary and says so, until it is rebuilt", () => {
    rmSync(join(project, "node_modules/@ballast-rl/nn-native/build"), { recursive: true });
    sh(project, "npm rebuild @ballast-rl/nn-native", NO_COMPILER);
    const flags = "--algo bc --steps 300 --no-verdict";
    expect(mainJob(project, flags)).toMatchObject({ backend: "wasm", stderr: expect.stringMatching(/wasm/) });
    sh(project, "npm rebuild @ballast-rl/nn-native");
    expect(mainJob(project, flags).backend).toBe("native");
  });

  it("runs the main job from a git URL", () => {
    const own = emptyProject(join(home, "from-git"));
    sh(own, `${INSTALL} git+file://${cloneInto(join(home, "repository"))}`);
    expect(mainJob(own)).toMatchObject({ backend: "native", verdict: "better" });
  });
});
