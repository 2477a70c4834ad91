import { roundTicks, valueTicks } from "../../src/taskpane/report/chartScale";

test.each([
  ["money", [0, 247e6], [0, 50e6, 100e6, 150e6, 200e6, 250e6]],
  ["a shortfall at its limit", [-0.004, 0.0300000001], [-0.01, 0, 0.01, 0.02, 0.03]],
  ["a narrow range far from zero", [2.177, 2.322], [2.15, 2.2, 2.25, 2.3, 2.35]],
  ["losses", [-7, 0], [-8, -6, -4, -2, 0]],
  ["nothing but zeros", [0, 0, NaN], [0, 0.1]],
])("an axis of %s has round ticks that span it", (_, values, ticks) => {
  expect(roundTicks(values)).toEqual(ticks);
});

test("the axis of a stack reaches its total, and starts from zero", () => {
  const series = [30, 45].map((value) => ({ name: "", mark: "column" as const, values: [value] }));
  const axis = { name: "", format: "text" as const };
  const chart = { kind: "chart", title: "", axis, categories: ["A"], format: "money", series } as const;
  expect(valueTicks({ ...chart, type: "stacked" })).toEqual([0, 20, 40, 60, 80]);
  expect(valueTicks({ ...chart, type: "combo" })).toEqual([0, 10, 20, 30, 40, 50]);
});
