import fc from "fast-check";
import { Refusal } from "../../src/engine/refusal";
import { InputError } from "../../src/workbook/problems";
import { Cancelled } from "../../src/worker/cancelled";
import { Lane } from "../../src/worker/lane";
import { Parcel, piecesOf } from "../../src/worker/parcel";
import { startThread } from "./threads";
import type { TOYS } from "./toyWorker";

const newLane = () => new Lane<typeof TOYS>(() => startThread(require.resolve("./toyWorker")));
const rowsOf = (height: number, width: number) => Array.from({ length: height }, (_, r) => Array(width).fill(r));

describe("a large value", () => {
  test("comes out of its pieces as it went in", () => {
    const tables = fc.array(fc.tuple(fc.nat(700), fc.nat(300)), { maxLength: 3 });
    const property = fc.property(fc.jsonValue(), tables, (json, sizes) => {
      const value = { json, sheets: sizes.map(([height, width]) => ({ regions: [{ cells: rowsOf(height, width) }] })) };
      const parcel = new Parcel();
      for (const piece of piecesOf(value)) parcel.add(JSON.parse(JSON.stringify(piece)));
      expect(JSON.stringify(parcel.value)).toBe(JSON.stringify(value));
    });
    fc.assert(property, { seed: 1, numRuns: 20 });
  });

  test.each([
    [30_000, 15],
    [150, 3000],
  ])("of %i rows by %i crosses in small pieces", (height, width) => {
    const pieces = [...piecesOf({ tables: { Assets: { rows: rowsOf(height, width) } } })];
    const values = pieces.map((piece) => JSON.stringify(piece).split(",").length);
    expect(Math.max(...values)).toBeLessThan(25_000);
  });
});

describe("a worker", () => {
  const lane = newLane();

  test("stays warm between calls, and takes them in order", async () => {
    const value = { rows: rowsOf(5000, 10), missing: NaN };
    const answers = await Promise.all([
      lane.call("count", undefined),
      lane.call("echo", value),
      lane.call("count", undefined),
    ]);
    expect(answers).toEqual([1, value, 2]);
  });

  test("gives back bad input and refusals as what they are, and lives on", async () => {
    const error = await lane.call("fail", "input").catch((reason) => reason);
    expect(error).toBeInstanceOf(InputError);
    expect(error.problems).toEqual([{ severity: "error", sheet: "Assets", cell: "G14", message: "Not a rating." }]);
    await expect(lane.call("fail", "refusal")).rejects.toBeInstanceOf(Refusal);
    expect(await lane.call("count", undefined)).toBeGreaterThan(1);
  });

  test("is replaced after any other error", async () => {
    await expect(lane.call("fail", "other")).rejects.toMatchObject({ name: "RangeError", message: "Out of memory" });
    expect(await lane.call("count", undefined)).toBe(1);
  });

  test("that never yields can be cancelled, and the calls behind it still run", async () => {
    const [running, waiting] = [new AbortController(), new AbortController()];
    const spin = lane.call("spin", null, { signal: running.signal, progress: () => waiting.abort() });
    const dropped = lane.call("count", undefined, { signal: waiting.signal });
    const kept = lane.call("count", undefined);
    await expect(dropped).rejects.toBeInstanceOf(Cancelled);
    running.abort();
    await expect(spin).rejects.toBeInstanceOf(Cancelled);
    expect(await kept).toBe(1);
  });

  test("that cannot be loaded fails its call, and does not leave it waiting", async () => {
    const broken = new Lane<typeof TOYS>(() => startThread("./not there"));
    await expect(broken.call("count", undefined)).rejects.toThrow("could not be loaded");
  });
});
