import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname } from "node:path";

const DOCS = new URL("../../../docs/", import.meta.url);
const pageOf = (file) => ({
  text: /^# (.*)/m.exec(readFileSync(new URL(file, DOCS), "utf8"))[1],
  link: `/${file.replace(/\.md$/, "")}`,
});

/** The sidebar is the front page: a group for each of its headings, with the pages that it links to. */
const groups = readFileSync(new URL("index.md", DOCS), "utf8")
  .split(/^## /m)
  .slice(1)
  .map((part) => ({
    text: part.split("\n")[0],
    items: Array.from(part.matchAll(/^\| \[.*?\]\((.*?\.md)\)/gm), ([, file]) => pageOf(file)),
  }));
const methods = readdirSync(new URL("methods", DOCS)).map((file) => pageOf(`methods/${file}`));

export default {
  title: "Ballast",
  description: "Make decisions from limited data.",
  base: process.env.BALLAST_SITE_BASE ?? "/",
  srcDir: "../../docs",
  outDir: "../../site",
  // Some browsers ask for an icon unless they are given one.
  head: [["link", { rel: "icon", href: "data:," }]],
  // The pages lie outside this package, and are compiled to modules that import Vue.
  vite: { resolve: { alias: { vue: dirname(createRequire(import.meta.url).resolve("vue/package.json")) } } },
  themeConfig: {
    nav: [{ text: "API reference", link: "/api/index.html", target: "_self" }],
    sidebar: [...groups, { text: "Methods", collapsed: true, items: methods }],
    search: { provider: "local" },
  },
};
