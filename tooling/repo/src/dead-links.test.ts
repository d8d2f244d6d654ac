import { writeFileSync } from "node:fs";
import { expect, it } from "vitest";
import { scratch } from "../../../apps/cli/test/run.js";
import { deadLinks } from "./dead-links.js";

const at = scratch();

it("finds links to missing pages and to missing places in them", () => {
  const links = ["/", "b.html#here", "https://example.org/x", "b.html#gone", "c.html"];
  writeFileSync(at("index.html"), links.map((link) => `<a class="x" href="${link}">`).join(""));
  writeFileSync(at("b.html"), '<h2 id="here">');
  expect(deadLinks(at()).map((line) => line.split(" ").at(-1))).toEqual(["b.html#gone", "c.html"]);
});
