// Packs every package into tarballs/. Each gets a folder that also holds those of ours that it needs, since npm would
// otherwise look for them on the registry.
import { existsSync, linkSync, mkdirSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { pnpm } from "./pnpm.js";
import { ROOT } from "./root.js";
import { type Member, members } from "./workspace.js";

const published = members().filter(({ isPublished }) => isPublished);
const [folder, packed] = [join(ROOT, "tarballs"), join(ROOT, "tarballs", ".packed")];

/** The compiler leaves the output of a source that has been removed. */
function dropOrphans({ folder: own }: Member): void {
  for (const file of readdirSync(join(ROOT, own, "dist"), { recursive: true, encoding: "utf8" })) {
    const source = join(ROOT, own, "src", file.replace(/(\.d\.ts|\.js)$/, ".ts"));
    if (!existsSync(source)) rmSync(join(ROOT, own, "dist", file), { recursive: true, force: true });
  }
}

published.forEach(dropOrphans);
rmSync(folder, { recursive: true, force: true });
pnpm([...published.flatMap(({ name }) => ["--filter", name]), "pack", "--pack-destination", packed]);
for (const member of published) {
  const needed = new Set([member]);
  for (const { dependencies } of needed)
    for (const own of published) if (dependencies.includes(own.name)) needed.add(own);
  mkdirSync(join(folder, member.shortName));
  for (const { shortName, version } of needed) {
    const file = `ballast-rl-${shortName}-${version}.tgz`;
    linkSync(join(packed, file), join(folder, member.shortName, file));
  }
}
rmSync(packed, { recursive: true });
console.log(`Packed ${published.length} packages. To install one: npm install ${join(folder, "NAME", "*.tgz")}`);
