import { readFileSync, writeFileSync } from "node:fs";
import { addToCheckpoint, openCheckpoint, readCheckpoint } from "../../src/cli/scenarioCheckpoint";
import { failedScenario } from "../../src/engine/scenarios/result";
import { ma, scratchFolder } from "../support/command";

const scratch = scratchFolder();
const PROVENANCE = { version: "1", inputs: "a", base: "b" };

function written(name: string) {
  openCheckpoint(scratch(name), PROVENANCE);
  addToCheckpoint(scratch(name), 4, { ...failedScenario("Five", "why"), bel: 123 });
  return scratch(name);
}

test.each([
  ["version", /another version/],
  ["inputs", /other inputs/],
  ["base", /another base solution/],
])("a checkpoint whose %s differs is refused", (key, message) => {
  const file = written(key);
  expect([...readCheckpoint(file, PROVENANCE).keys()]).toEqual([4]);
  expect(() => readCheckpoint(file, { ...PROVENANCE, [key]: "other" })).toThrow(message);
});

test("a figure that has been altered is refused, by its line", () => {
  const file = written("altered");
  writeFileSync(file, readFileSync(file, "utf8").replace('"bel":123', '"bel":124'));
  expect(() => readCheckpoint(file, PROVENANCE)).toThrow(/Line 2 is damaged/);
});

test("a file that is not a checkpoint is never written to", () => {
  writeFileSync(scratch("Assets.csv"), "ID,Sector\nB1,Cash");
  expect(() => openCheckpoint(scratch("Assets.csv"), PROVENANCE)).toThrow(/not a checkpoint/);
  expect(readFileSync(scratch("Assets.csv"), "utf8")).toBe("ID,Sector\nB1,Cash");
});

test.each([
  ["--shard", "0/3"],
  ["--shard", "4/3"],
  ["--shard", "3"],
  ["--threads", "0"],
])("%s %s is bad usage", async (...flag) => {
  expect(await ma("scenarios", scratch(), ...flag)).toMatchObject({
    status: 2,
    error: expect.stringContaining(flag[0]),
  });
});
