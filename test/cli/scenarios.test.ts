import { spawn } from "node:child_process";
import { appendFileSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import Papa from "papaparse";
import { analyse, smallBook } from "../analyses/smallBook";
import { scratchFolder } from "../support/command";

const scratch = scratchFolder();

function bookWith(count: number) {
  const rows = Array.from({ length: count }, (_, k) => [
    `S${k + 1}`,
    ((k % 20) - 8) / 1000,
    (k % 7) / 1000,
    (k % 3) / 4,
  ]);
  const Settings = [...smallBook().tables.Settings.rows, ["Test 2 limit", "off"]];
  return smallBook({ Settings, Scenarios: [["Name", "Rates", "Spreads", "Default"], ...rows] });
}

function folderOf(name: string, book) {
  mkdirSync(scratch(name));
  for (const [table, { rows }] of Object.entries(book.tables))
    writeFileSync(scratch(name, `${table}.csv`), Papa.unparse(rows));
  return scratch(name);
}

/** Threads and signals need a real process. */
function start(...args: string[]) {
  const child = spawn(process.execPath, [path.resolve(__dirname, "../../bin/ma.js"), "scenarios", ...args, "--json"]);
  let [out, error] = ["", ""];
  child.stdout.on("data", (text) => (out += text));
  child.stderr.on("data", (text) => (error += text));
  const ended = new Promise<any>((resolve) =>
    child.on("close", (status) => resolve({ status, error, json: out && JSON.parse(out) })),
  );
  return { child, ended };
}

const ma = (...args: string[]) => start(...args).ended;
const linesOf = (file: string) => readFileSync(file, { encoding: "utf8", flag: "a+" }).split("\n").slice(0, -1);

describe("slices", () => {
  const book = bookWith(7);
  const slices = [scratch("1.jsonl"), scratch("2.jsonl")];
  let [folder, whole, first] = [];

  beforeAll(async () => {
    folder = folderOf("seven", book);
    whole = (await analyse("scenarios", book)).json;
    first = await ma(folder, "--shard", "1/2", "--checkpoint", slices[0], "--threads", "2");
    await ma(folder, "--shard", "2/2", "--checkpoint", slices[1], "--threads", "1");
  });

  test("a slice on two threads is every other scenario of the run in turn", () => {
    expect(first).toMatchObject({ status: 0, json: { status: "complete", wanted: 4 } });
    expect(first.json.scenarios).toEqual(whole.scenarios.filter((_, k) => k % 2 === 0));
  });

  test("joined, they equal the whole", async () => {
    expect((await ma(folder, "--join", ...slices.toReversed())).json).toEqual(whole);
  });

  test("a join that lacks a slice is incomplete", async () => {
    expect(await ma(folder, "--join", slices[1])).toMatchObject({
      status: 1,
      json: { status: "incomplete", wanted: 7 },
    });
  });

  test("a resumed run keeps what is there, drops a line cut short, and runs the rest", async () => {
    const resumed = scratch("resumed.jsonl");
    writeFileSync(resumed, readFileSync(slices[0]));
    appendFileSync(resumed, linesOf(slices[1])[1].slice(0, 50));
    expect((await ma(folder, "--checkpoint", resumed, "--threads", "1")).json).toEqual(whole);
    expect(linesOf(resumed)).toHaveLength(1 + 7);
  });

  test("a checkpoint of other settings is refused and left as it was", async () => {
    const before = linesOf(slices[0]);
    const { status, error } = await ma(folder, "--checkpoint", slices[0], "--set", "Recovery=50%");
    expect({ status, error }).toEqual({
      status: 2,
      error: expect.stringContaining("written for other inputs or settings"),
    });
    expect(linesOf(slices[0])).toEqual(before);
  });
});

// Windows cannot send a child process Ctrl-C.
(process.platform === "win32" ? test.skip : test)("Ctrl-C prints the scenarios that have finished", async () => {
  const file = scratch("interrupted.jsonl");
  const { child, ended } = start(folderOf("many", bookWith(20_000)), "--checkpoint", file, "--threads", "1");
  while (linesOf(file).length < 3 && child.exitCode === null) await new Promise((resolve) => setTimeout(resolve, 20));
  child.kill("SIGINT");
  const { status, json } = await ended;
  expect({ status, outcome: json.status }).toEqual({ status: 1, outcome: "incomplete" });
  expect(json.scenarios).toEqual(
    linesOf(file)
      .slice(1)
      .map((line) => JSON.parse(line).result),
  );
});
