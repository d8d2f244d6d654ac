/** A packed package has no sources and no tools, and the native one builds its addon where its own does not load. */
function beforePacking({ scripts, devDependencies, ...manifest }) {
  delete manifest.exports?.["."]["ballast-source"];
  return {
    ...manifest,
    engines: require("./package.json").engines,
    ...(scripts?.["build:addon"] && { scripts: { install: `${scripts["build:addon"]} --if-missing` } }),
  };
}

module.exports = { hooks: { beforePacking } };
