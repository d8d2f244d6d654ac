import { createReadStream, existsSync, readFileSync, statSync } from "node:fs";
import { createServer } from "node:http";
import { extname, join } from "node:path";
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { chromiumPath, launchChromium } from "../config/chromium.js";
import { ROOT } from "../repo/src/root.js";
import { members } from "../repo/src/workspace.js";
import { sh } from "./outside.js";

const SITE = join(ROOT, "site");
const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml" };

// The command fails on a warning of TypeDoc's and on a dead link.
beforeAll(() => void sh(ROOT, "node tooling/repo/dist/write-site.js"));

it("has a reference for every library", () => {
  const index = readFileSync(join(SITE, "api/index.html"), "utf8");
  for (const { name } of members().filter(({ isLibrary }) => isLibrary)) expect(index).toContain(`>${name}<`);
});

describe.runIf(chromiumPath)("in Chromium", () => {
  const server = createServer(({ url }, response) => {
    const file = join(SITE, new URL(url, "http://site").pathname.replace(/\/$/, "/index.html"));
    if (!existsSync(file) || !statSync(file).isFile()) return response.writeHead(404).end();
    createReadStream(file).pipe(
      response.writeHead(200, { "content-type": TYPES[extname(file)] ?? "application/octet-stream" }),
    );
  });
  let [browser, origin] = [];
  beforeAll(async () => {
    await new Promise((listening) => server.listen(0, "127.0.0.1", listening));
    [browser, origin] = [await launchChromium(), `http://127.0.0.1:${server.address().port}`];
  });
  afterAll(async () => {
    await browser?.close();
    server.close();
  });

  /** The test fails if the page has an error, or asks for anything that the site lacks. */
  async function open(path) {
    const [page, troubles] = [await browser.newPage(), []];
    page.on("pageerror", (error) => troubles.push(error.message));
    page.on("console", (message) => message.type() === "error" && troubles.push(message.text()));
    await page.route(
      (url) => url.origin !== origin,
      (route) => route.abort(),
    );
    onTestFinished(() => expect(troubles).toEqual([]));
    await page.goto(origin + path, { waitUntil: "networkidle" });
    return page;
  }

  it("shows every page of the sidebar", async () => {
    const page = await open("/");
    const links = await page.$$eval("aside a", (all) => all.map((link) => [link.href, link.textContent]));
    expect(links.length).toBeGreaterThan(40);
    for (const [url, title] of links) {
      await page.goto(url);
      expect(await page.innerText("h1")).toContain(title);
    }
  });

  it("leads from the guide to a function's reference", async () => {
    const page = await open("/");
    await page.getByRole("link", { name: "API reference" }).first().click();
    await page.locator(".col-content").getByRole("link", { name: "@ballast-rl/planning" }).click();
    await page.locator(".col-content").getByRole("link", { name: "solve", exact: true }).first().click();
    await page.getByRole("heading", { name: "Function solve" }).waitFor();
  });

  it("solves the live model again as the slider moves", async () => {
    const page = await open("/live.html");
    async function at(radius) {
      await page.fill("#caution", radius);
      await page.getByText(`l1:${radius}`, { exact: false }).waitFor();
      const [actions, worth] = await Promise.all(
        ["#policy strong", "#worth td:not(:first-child)"].map((cells) => page.locator(cells).allInnerTexts()),
      );
      return { services: actions.filter((action) => action === "service").length, worth: worth.map(Number) };
    }
    const [trusting, cautious] = [await at("0"), await at("0.3")];
    expect(new Set(trusting.worth).size).toBe(1);
    expect(cautious.services).toBeGreaterThan(trusting.services);
    const [ifRight, atWorst, trustingIfRight, trustingAtWorst] = cautious.worth;
    expect(ifRight).toBeLessThan(trustingIfRight);
    expect(atWorst).toBeGreaterThan(trustingAtWorst);
  });
});
