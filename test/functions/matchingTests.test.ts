import { test1, test3 } from "../../src/functions/matchingTests";
import { column, failure, one } from "./call";

// At 10%, these liabilities are worth 100 + 100. The assets are 11 short after a year, and 12.1 - 14.52 after two.
const [ASSETS, LIABILITIES, CURVE] = [column(99, 135.52), column(110, 121), [[0.1]]];
const near = (rows: number[][]) => rows.map((row) => row.map((figure) => expect.closeTo(figure, 9)));

test("MA.TEST1 is the worst accumulated shortfall over the best estimate, and shows it year by year", async () => {
  expect(await one(test1(ASSETS, LIABILITIES, CURVE))).toBeCloseTo(0.055, 12);
  expect(await test1(ASSETS, LIABILITIES, CURVE, "workings")).toEqual([
    ["Year", "Assets", "Liabilities", "Accumulated shortfall", "Share of best estimate"],
    ...near([
      [1, 99, 110, 11, 0.055],
      [2, 135.52, 121, -2.42, -0.0121],
    ]),
  ]);
});

test("MA.TEST1 rolls a shortfall up from its exact time, unless the timing is mid-year", async () => {
  const [assets, liabilities] = [
    [
      ["Time", "Amount"],
      [2, 200],
    ],
    [
      ["Time", "Amount"],
      [0.5, 100],
    ],
  ];
  expect(await one(test1(assets, liabilities, [[0.1025]]))).toBeCloseTo(105 / (100 / 1.05), 12);
  expect(await one(test1(assets, liabilities, [[0.1025]], null, [["Test 1 timing=mid-year"]]))).toBeCloseTo(1.05, 12);
});

test("MA.TEST3 is the best estimate over the value of the flows", async () => {
  expect(await one(test3(ASSETS, LIABILITIES, CURVE))).toBeCloseTo(200 / 202, 12);
  expect((await test3(ASSETS, LIABILITIES, CURVE, "workings")).slice(1, 3).map(([, value]) => [value])).toEqual(
    near([[200], [202]]),
  );
  expect(await failure(test3(column(-1), LIABILITIES, CURVE))).toMatch(/^#N\/A/);
});

test("each result is held to the limit in the settings", async () => {
  const results = [
    test1(ASSETS, LIABILITIES, CURVE, "result"),
    test1(ASSETS, LIABILITIES, CURVE, "result", [["Test 1 limit", 0.055]]),
    test1(ASSETS, LIABILITIES, CURVE, "result", [["Test 1 limit=off"]]),
    test3(ASSETS, LIABILITIES, CURVE, "result"),
    test3(ASSETS, LIABILITIES, CURVE, "result", [["Test 3 floor=99.5%"]]),
    test3(column(99, 121), LIABILITIES, CURVE, "result"),
  ];
  expect(await Promise.all(results.map(one))).toEqual(["FAIL", "PASS", "off", "PASS", "FAIL", "FAIL"]);
});

test("a unit in a header scales one column as it would a table", async () => {
  expect(await one(test3(column("Assets (£000)", 0.099, 0.13552), LIABILITIES, CURVE))).toBeCloseTo(200 / 202, 12);
});

test("an unknown output lists those there are", async () => {
  expect(await failure(test1(ASSETS, LIABILITIES, CURVE, "table"))).toMatch(
    /^#VALUE! output: "table".*figure, result, workings/,
  );
});
