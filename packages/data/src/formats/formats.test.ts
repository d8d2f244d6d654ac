import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { contentRefusal, fixture, freshPath, read, readContent, refusal, saved, story } from "../../test/logs.js";

// tooling/peers/python/write_logs.py wrote the fixtures with the real libraries, and this list from the same arrays.
const expected = JSON.parse(readFileSync(fixture("expected.json"), "utf8"));

describe("one log, as Python's tools write it", () => {
  test.each([
    ["minari-hdf5-v0", "minari"],
    ["minari-hdf5-v0/data", "minari"],
    ["minari-hdf5-v0/data/main_data.hdf5", "minari"],
    ["minari-arrow-v0", "minari"],
    ["minari-arrow-v0/data", "minari"],
    ["minari-dict-v0", "minari"],
    ["minari-tuple-v0", "minari"],
    ["d4rl.hdf5", "hdf5"],
    ["plain.npz", "npz"],
    ["unusual.npz", "npz"],
    ["pandas.csv", "csv"],
    ["pandas.csv.zip", "csv"],
    ["pandas-lists.csv", "csv"],
    ["pandas.xlsx", "xlsx"],
    ["pandas-merged.xlsx", "xlsx"],
    ["pandas.jsonl", "json"],
    ["pandas-columns.json", "json"],
    ["pandas-split.json", "json"],
    ["pandas-index.json", "json"],
    ["pandas-table.json", "json"],
    ["pandas.parquet", "parquet"],
    ["pandas-lists.parquet", "parquet"],
    ["pandas.feather", "arrow"],
  ])("%s", async (name, format) => {
    const { dataset, files, warnings } = await read(fixture(name));
    expect(story(dataset)).toEqual(expected);
    expect(files[0].format).toBe(format);
    expect(warnings).toEqual([]);
  });

  test("d3rlpy 2 keeps no final observations", async () => {
    const lastUnknown = ({ steps, end }) => ({ end, steps: steps.with(-1, steps.at(-1).with(3, null)) });
    expect(story((await read(fixture("d3rlpy-v2.h5"))).dataset)).toEqual(expected.map(lastUnknown));
  });

  test("Minari's bounds are kept, and infinite ones left out", async () => {
    const { action, observation } = (await read(fixture("minari-hdf5-v0"))).dataset;
    expect(action.columns).toEqual([{ name: "actions", low: -2, high: 2 }]);
    expect(observation.columns).toEqual([{ name: "observations_0" }, { name: "observations_1" }]);
  });

  test.each(["pandas.xlsx", "pandas.parquet", "pandas.jsonl", "plain.npz", "pandas.csv"])(
    "%s is known by its content, also when gzipped",
    async (name) => {
      const content = readFileSync(fixture(name));
      expect(story((await readContent(content)).dataset)).toEqual(expected);
      expect(story((await readContent(gzipSync(content))).dataset)).toEqual(expected);
    },
  );

  test("files of different formats make one log", async () => {
    const { dataset } = await read(["plain.npz", "minari-arrow-v0", "pandas.xlsx"].map(fixture));
    const byText = (episodes) => episodes.map((episode) => JSON.stringify(episode.steps) + episode.end).sort();
    expect(byText(story(dataset))).toEqual(byText([...expected, ...expected, ...expected]));
  });
});

describe("files that cannot be read", () => {
  const BINARY = ["d4rl.hdf5", "d3rlpy-v2.h5", "plain.npz", "pandas.xlsx", "pandas.parquet", "pandas.feather"];

  test.each([...BINARY, "pandas-table.json"])("%s cut short is refused", async (name) => {
    const content = readFileSync(fixture(name));
    for (const share of [0.1, 0.5, 0.99]) {
      const error = await contentRefusal(content.subarray(0, Math.floor(content.length * share)));
      expect(error.message).toMatch(/cut short/);
    }
  });

  test("a changed byte in an uncompressed .npz fails its checksum", async () => {
    const content = readFileSync(fixture("plain.npz"));
    content[content.indexOf("\x93NUMPY", 0, "latin1") + 140] ^= 1;
    expect((await contentRefusal(content)).problem).toMatch(/checksum/);
  });

  test("an Arrow file that claims millions of columns is given up on", async () => {
    const content = readFileSync(fixture("pandas.feather"));
    const counts = [...content.keys()].filter(
      (at) => at % 4 === 0 && at + 4 < content.length && content.readInt32LE(at) === 11,
    );
    for (const at of counts) content.writeInt32LE(2 ** 28, at);
    expect((await contentRefusal(content)).problem).toMatch(/Arrow file is cut short or damaged/);
  });

  test("a Minari dataset that has lost an episode is refused", async () => {
    const copy = freshPath();
    cpSync(fixture("minari-arrow-v0"), copy, { recursive: true });
    rmSync(join(copy, "data", "2"), { recursive: true });
    expect((await refusal(copy)).problem).toMatch(/2 of its 3 episodes/);
  });

  test("pickles are never loaded", async () => {
    expect((await refusal(fixture("pickled.npz"))).problem).toMatch(/"observations.npy" holds pickled/);
    expect((await contentRefusal(Buffer.from("\x80\x04\x95]\x94.", "latin1"))).problem).toMatch(/pickle/);
    const packed = { type: "SampleBatch", obs: `BCJNG${"A".repeat(40)}`, actions: [0, 1], rewards: [1, 1] };
    expect((await contentRefusal(JSON.stringify(packed))).remedy).toMatch(/output_compress_columns/);
  });

  test.each([
    ["", /empty/],
    ["\n\n", /empty/],
    ["state,action,reward\n", /no rows/],
    ["1,2,3\n4,5,6\n", /no header/],
    ["<!DOCTYPE html><html>", /web page/],
    ["version https://git-lfs.github.com/spec/v1\noid sha256:1\n", /Git LFS/],
    [Buffer.from("\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", "latin1"), /\.xls/],
    [Buffer.from([137, 80, 78, 71, 13, 10, 26, 10, 0, 0, 0, 13, 73, 72, 68, 82]), /not a kind of file/],
  ])("%j", async (content, problem) => {
    expect((await contentRefusal(content)).problem).toMatch(problem);
  });

  test("paths", async () => {
    expect((await refusal(freshPath())).problem).toMatch(/no such file/);
    const file = saved("state,action,reward\n1,1,1\n");
    expect((await refusal([file, file])).problem).toMatch(/twice/);
    const folder = freshPath();
    mkdirSync(folder);
    writeFileSync(join(folder, "notes.md"), "Nothing here.");
    expect((await refusal(folder)).problem).toMatch(/holds no log/);
  });
});
