import { projectionSample } from "../../../src/analyses/project/sample";
import { bookOfSheets } from "../../../src/samples/book";
import { readLiabilities } from "../../../src/workbook/liabilities";
import { describeProblem } from "../../../src/workbook/problems";
import { startReading } from "../../../src/workbook/reading";
import { bookOf } from "../../support/books";
import { resultGrid, sheetNamed, withResultSheets } from "../../support/sheets";

// Of 100 men aged 60, 90 reach 61, 72 reach 62 and 36 reach 63. No woman dies before 63.
const MORTALITY = [
  ["Age", "Male", "Female"],
  [60, 0.1, 0],
  [61, 0.2, 0],
  [62, 0.5, 0],
  [63, 1, 1],
];
const MAN = { Age: 60, Sex: "M", Amount: 100 };

function project(policies, settings = {}, tables = {}) {
  const headers = [...new Set(policies.flatMap(Object.keys))];
  const Policies = [headers, ...policies.map((policy) => headers.map((header) => policy[header] ?? null))];
  return withResultSheets(
    "project",
    bookOf({ Policies, Mortality: MORTALITY, ...tables }, { "Pension frequency": "1", ...settings }),
  );
}
const amounts = async (...args) => (await project(...args)).json.flows.map(({ amount }) => Number(amount.toFixed(8)));
const said = (report) => report.problems.map(describeProblem).join("\n");

describe("mortality", () => {
  test.each([
    [
      "as qx with a row for each sex",
      [
        ["Sex", "Age", "qx"],
        ["M", 60, 0.1],
        ["M", 61, 0.2],
        ["M", 62, 0.5],
        ["M", 63, 1],
        ["F", 60, 1],
      ],
    ],
    [
      "as lx",
      [
        ["Age", "lx"],
        [60, 1000],
        [61, 900],
        [62, 720],
        [63, 360],
        [64, 0],
      ],
    ],
    [
      "as lx with a column for each sex",
      [
        ["x", "lx male", "lx female"],
        [60, 100, 9],
        [61, 90, 0],
        [62, 72, null],
        [63, 36, null],
        [64, 0, null],
      ],
    ],
    [
      "as percentages in falling order of age",
      [
        ["Age", "qx (%)"],
        [63, 100],
        [62, 50],
        [61, 20],
        [60, 10],
      ],
    ],
    [
      "with no header",
      [
        [60, 0.1],
        [61, 0.2],
        [62, 0.5],
        [63, 1],
      ],
    ],
  ])("%s gives the same pension", async (_, Mortality) => {
    expect(await amounts([MAN], {}, { Mortality })).toEqual([90, 72, 36]);
  });

  test("a policy chooses among tables by name", async () => {
    const Mortality = [
      ["Table", "Age", "qx"],
      ["Heavy", 60, 0.5],
      ["Heavy", 61, 1],
      ["Light", 60, 0.1],
      ["Light", 61, 1],
    ];
    expect(await amounts([{ ...MAN, Table: "light" }], {}, { Mortality })).toEqual([90]);
    await expect(project([MAN], {}, { Mortality })).rejects.toThrow(/Several mortality tables fit: Heavy, Light/);
  });

  test.each([
    [
      "skips an age",
      [
        [60, 0.1],
        [62, 1],
      ],
      /Mortality!A3: There is no qx for age 61/,
    ],
    [
      "repeats an age",
      [
        [60, 0.1],
        [60, 0.2],
        [61, 1],
      ],
      /Mortality!A3: Age 60 appears twice/,
    ],
    [
      "stops while most still live",
      [
        [60, 0.01],
        [61, 0.02],
      ],
      /Mortality!B3: .* stops too soon/,
    ],
    [
      "is in deaths a thousand",
      [
        [60, 9.5],
        [61, 1000],
      ],
      /Mortality!B2/,
    ],
    [
      "has a negative rate",
      [
        [60, -0.1],
        [61, 1],
      ],
      /Mortality!B2: qx is -0.1/,
    ],
  ])("a table that %s is refused", async (_, rows, message) => {
    await expect(project([MAN], {}, { Mortality: [["Age", "qx"], ...rows] })).rejects.toThrow(message);
  });

  test("a women's table is not used for a man", async () => {
    const Mortality = [
      ["Sex", "Age", "qx"],
      ["F", 60, 1],
    ];
    await expect(project([MAN], {}, { Mortality })).rejects.toThrow(/Policies!B2: Mortality has no male rates/);
  });
});

describe("policies", () => {
  test("a birth date gives the exact age", async () => {
    const policy = { "Date of birth": "1965-12-31", Gender: "male", "Annual pension": 100 };
    expect(await amounts([policy], { "Valuation date": "2025-12-31" })).toEqual([90, 72, 36]);
  });

  test("only active and deferred pensions that cannot be redeemed count", async () => {
    const states = ["Active", null, "Suspended", "Deceased", "Redeemable"].map((State) => ({ ...MAN, State }));
    const report = await project([
      ...states,
      { ...MAN, Redeemable: "yes" },
      { ...MAN, State: "Deferred", "Start age": 62 },
      { State: "Dead", Amount: 5 },
    ]);
    expect(report.json).toMatchObject({ policies: 3, leftOut: 5, total: expect.closeTo(2 * 198 + 36, 8) });
  });

  test("a spouse is of the other sex unless the policy says otherwise", async () => {
    const married = { ...MAN, Reversion: "50%", "Spouse age": 60 };
    expect(await amounts([married])).toEqual([95, 86, 68]);
    expect(await amounts([{ ...married, "Spouse sex": "M" }])).toEqual([94.5, 82.08, 47.52]);
  });

  test("an orphan's pension ends at the age set, and one already past it is warned of", async () => {
    const orphans = [
      { ...MAN, Kind: "Orphan" },
      { ...MAN, Kind: "Child", Age: 62 },
    ];
    const report = await project(orphans, { "Orphan end age": "62" });
    expect(report.json.total).toBeCloseTo(162, 9);
    expect(said(report)).toMatch(/Nothing is projected for 1 pension already past the end age: Row 3/);
  });

  test("the loading for revisions applies unless a policy is marked not revisable", async () => {
    expect((await amounts([MAN, { ...MAN, Revisable: "no" }], { "Revision loading": "4.52%" }))[0]).toBe(184.068);
  });

  test("a column that plays no part is named, and so is a repeated ID", async () => {
    const report = await project([
      { ID: "A", ...MAN, Overlap: "yes" },
      { ID: "A", ...MAN },
    ]);
    expect(said(report)).toMatch(
      /Policies!A3: "A" appears more than once[^]*play no part in the projection: "Overlap"/,
    );
  });

  test.each([
    ["has no age", { Age: null }, /Policies!A3: Age is missing/],
    ["is older than its table", { Age: 64 }, /Policies!A3: Age 64 is outside the male table/],
    ["has no sex", { Sex: null }, /Policies!B3: The mortality tables are by sex/],
    ["has a negative amount", { Amount: -1 }, /Policies!C3: Amount is -1/],
    ["has an unknown state", { State: "Maybe" }, /Policies!D3: "Maybe" is not a choice for State/],
    ["is deferred with no start", { State: "Deferred" }, /Policies!D3: .* has no start/],
    ["is active with a start ahead", { State: "Active", "Start age": 62 }, /Policies!D3: .* its start lies ahead/],
    ["is linked with no inflation set", { Linked: "yes" }, /the setting Inflation is needed/],
    ["is linked and escalating", { Linked: "yes", Escalation: 0.03 }, /Policies!E3: .* both linked and escalating/],
    ["escalates by a bare 3", { Escalation: 3 }, /Policies!D3: .* means 300%/],
    ["has a reversion and no spouse", { Reversion: 0.5 }, /no Spouse age column/],
    [
      "has a birth date but no valuation date",
      { Age: null, "Birth date": "1960-01-01" },
      /Birth dates need the setting Valuation date/,
    ],
  ])("a policy that %s is refused", async (_, change, message) => {
    await expect(project([MAN, { ...MAN, ...change }])).rejects.toThrow(message);
  });

  test("one value for all policies applies, and under a misspelt column is refused", async () => {
    expect(await amounts([MAN], { "Policies.Term": "1" })).toEqual([90]);
    await expect(project([MAN], { "Policies.Trem": "1" })).rejects.toThrow(/"Trem" is not a column of Policies/);
  });

  test("an age that its birth date contradicts is refused", async () => {
    const policy = { ...MAN, "Birth date": "1963-06-30" };
    await expect(project([policy], { "Valuation date": "2025-12-31" })).rejects.toThrow(/birth date makes it 62.5/);
  });
});

describe("the report", () => {
  test("values the flows on the curve", async () => {
    const { json } = await project(
      [MAN],
      {},
      {
        Curve: [
          ["Term", "Rate"],
          [1, 0.05],
          [5, 0.05],
        ],
      },
    );
    expect(json.bel).toBeCloseTo(90 / 1.05 + 72 / 1.05 ** 2 + 36 / 1.05 ** 3, 9);
  });

  test("keeps Amount unshocked under a mortality shock, and puts the shocked flows beside it", async () => {
    const report = await project([MAN], { "Mortality shock": "-20%" });
    const { rows } = resultGrid(report, "Liabilities");
    expect(rows[0][0]).toMatch(/Amount is unshocked; Stressed is with mortality 20% lower/);
    expect(rows.slice(2, 4)).toEqual([
      ["Time", "Amount", "Linked", "Stressed"],
      [1, 90, 0, 92],
    ]);
  });

  test("writes a Liabilities input that reads back as the same flows", async () => {
    const report = await withResultSheets("project", bookOfSheets(projectionSample()));
    const reading = startReading({ tables: { Liabilities: resultGrid(report, "Liabilities") } });
    const { liabilities, stressed } = readLiabilities(reading);
    const total = (values) => values.reduce((sum, value) => sum + value, 0);
    expect(sheetNamed(report, "Liabilities").role).toBe("input");
    expect(reading.problems.list()).toEqual([]);
    expect(total(liabilities.amounts)).toBeCloseTo(report.json.total, 3);
    expect(total(liabilities.linked)).toBeCloseTo(total(report.json.flows.map(({ linked }) => linked)), 3);
    expect(total(stressed.amounts)).toBeCloseTo(report.json.stressed.total, 3);
  });
});

test.each([
  [{ "Date of death": "2024-01-01" }, /D1: These columns look like terms.*"Date of death"/],
  [{ "Spouse age": 60 }, /D1: Spouse age plays no part without a Reversion column/],
  [{ "Step-up age": 62 }, /D1: Step-up age plays no part without a Step-up column/],
  [{ Term: 1, Guarantee: 3 }, /E2: The guarantee is cut short/],
  [{ "Start age": 62, "End age": 61 }, /E2: Nothing is paid on 1 pension whose end comes before the start/],
])("a term that would be lost, as in %j, gets a warning", async (terms, message) => {
  const { problems } = await project([{ ...MAN, ...terms }, MAN]);
  expect(said({ problems: problems.filter(({ severity }) => severity === "warning") })).toMatch(message);
});
