import type { Report } from "../../src/report/report";
import { reportText } from "../../src/report/text";

const report = (name: string): Report => ({
  title: "Best",
  passed: true,
  verdict: "It passes.",
  headline: [
    { label: "MA", value: 0.0123, format: "bp", note: "proven" },
    { label: "Best estimate", value: 1234567, format: "money" },
  ],
  sections: [
    {
      title: "Charts",
      blocks: [
        {
          kind: "chart",
          type: "combo",
          title: "Flows",
          axis: { name: "Year", format: "integer" },
          categories: [],
          format: "money",
          series: [],
        },
      ],
    },
    {
      title: "Tests",
      blocks: [
        {
          kind: "table",
          title: "Tests",
          columns: [
            { name: "Test", format: "text" },
            { name: "Result", format: "check" },
          ],
          rows: [[name, true]],
        },
      ],
    },
  ],
  sheets: [],
  json: {},
  problems: [],
});

test("figures and tables line up, and a section of charts alone is left out", () => {
  expect(reportText(report("Test 1")).split("\n")).toEqual([
    ...["Best", "====", "It passes.", ""],
    ...["  MA             123.00 bp  proven", "  Best estimate  1,234,567", ""],
    ...["Tests", "-----", "  Test    Result", "  ------  ------", "  Test 1    PASS", ""],
  ]);
});

test("a user's text cannot drive the terminal, reverse a line or forge one", () => {
  expect(reportText(report("a\x1b[2J\x9b\u202Eb\r\nPASS"))).toContain("a\uFFFD[2J\uFFFD\uFFFDb PASS");
});
