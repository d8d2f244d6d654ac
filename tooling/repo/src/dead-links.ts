import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

/** The links within a built site that lead to no file, or to no place in it. VitePress checks only the first. */
export function deadLinks(folder: string, base = "/"): string[] {
  const files = readdirSync(folder, { recursive: true, encoding: "utf8" }).map((file) => file.replaceAll("\\", "/"));
  const texts = new Map(
    files.map((file) => [base + file, file.endsWith(".html") ? readFileSync(join(folder, file), "utf8") : ""]),
  );
  return [...texts].flatMap(([page, text]) =>
    Array.from(text.matchAll(/<(?:a|img)\b[^>]*?\b(?:href|src)="([^"]*)"/g), ([, link]) => link).flatMap((link) => {
      const { protocol, pathname, hash } = new URL(link, `file://${page}`);
      const target = texts.get(decodeURIComponent(pathname).replace(/\/$/, "/index.html"));
      const isAlive =
        target !== undefined && (hash === "" || target.includes(`id="${decodeURIComponent(hash.slice(1))}"`));
      return protocol !== "file:" || isAlive ? [] : `${page} has a dead link to ${link}`;
    }),
  );
}
