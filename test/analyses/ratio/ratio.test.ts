import { ratioSample } from "../../../src/analyses/ratio/sample";
import { draftRule, valueWithContinuousMa } from "../../../src/engine/forcedSales/draftRule";
import { bookOfSheets } from "../../../src/samples/book";
import { bookOf, caseBook, caseRuns } from "../../support/books";
import { resultGrid, withResultSheets } from "../../support/sheets";

const ratio = async (book) => (await withResultSheets("ratio", book)).json;
const PAPER = caseBook("castellani-2013");
const body = (table) => PAPER.tables[table].rows.slice(1);

describe("Castellani, De Felice and Moriconi (2013)", () => {
  test.each(caseRuns("castellani-2013"))(
    "agrees with SciPy under $overrides, by either solver",
    async ({ overrides, expected }) => {
      for (const Solver of ["HiGHS", "JavaScript"]) {
        const {
          loss,
          maximum,
          ratio: share,
          stressed,
        } = await ratio(caseBook("castellani-2013", { ...overrides, Solver }));
        expect(loss / expected.loss).toBeCloseTo(1, 6);
        expect(maximum / expected.maximum).toBeCloseTo(1, 6);
        expect(share).toBeCloseTo(expected.ratio, 6);
        expect(stressed).toMatchObject(expected.stressed ?? {});
      }
    },
  );

  test("its sales plan, replayed here from the CSV files, gives the paper's balances and loss", async () => {
    const { sales, balances } = await ratio(PAPER);
    const v = [1, ...body("Curve").map(([term, rate]) => (1 + rate) ** -term)];
    const flows = new Map(
      body("Cashflows").map((row) => [row[0], row.map((amount, year) => (year > 0 && amount) || 0)]),
    );
    const held = new Map(body("Assets").map(([id, quantity]) => [id, quantity]));
    const price = (id, year, spread) =>
      flows.get(id).reduce((sum, x, t) => sum + (t > year ? (x * (1 + spread) ** -t * v[t]) / v[year] : 0), 0);
    let [cash, loss] = [0, 0];
    const replayed = body("Liabilities").map(([year, due]) => {
      cash = (cash * v[year - 1]) / v[year] - due;
      for (const [id, units] of held) cash += units * flows.get(id)[year] * 1.003 ** -year;
      for (const { id, units } of sales.filter(({ time }) => time === year)) {
        cash += units * price(id, year, 0.02);
        loss += units * (price(id, year, 0.003) - price(id, year, 0.02)) * v[year];
        held.set(id, held.get(id) - units);
      }
      return cash;
    });
    const printed = { 8: 21, 9: 436, 16: 900, 17: 1203, 18: 878, 19: 759, 20: 707 };
    replayed.forEach((balance, k) => {
      expect(balance).toBeGreaterThan(-1e-6);
      expect(balances[k].balance).toBeCloseTo(balance, 5);
      expect(Math.abs(balance - (printed[k + 1] ?? 0))).toBeLessThan(1);
    });
    expect(Math.min(...held.values())).toBeGreaterThan(-1e-9);
    expect(held.get("Bond 18")).toBeCloseTo(0, 9);
    expect(Math.abs(loss - 1383)).toBeLessThan(1);
  });

  test("its printed ratio of 86.66% takes the loss from one convention and the maximum from another", async () => {
    const [annual, added] = [
      await ratio(PAPER),
      await ratio(caseBook("castellani-2013", { "Spread compounding": "added" })),
    ];
    expect([added.maximum, added.draft.marketValue].map(Math.round)).toEqual([10_367, 91_500]);
    expect(Math.abs(1 - annual.loss / added.maximum - 0.8666)).toBeLessThan(1e-4);
  });

  test("the draft rule gives the paper's figures from the paper's market value and shortfall", () => {
    const liabilities = {
      times: body("Liabilities").map(([year]) => year),
      amounts: body("Liabilities").map(([, amount]) => amount),
    };
    const curve = { terms: body("Curve").map(([term]) => term), rates: body("Curve").map(([, rate]) => rate) };
    const draft = draftRule(
      liabilities,
      curve,
      { bel: 100_000, marketValue: 91_500, fundamentalSpread: 0.003, shortfalls: [20_817 - 9_799] },
      [[1]],
    );
    expect(draft.rateOnBel).toBeCloseTo(0.0146, 4);
    expect(draft.rateOnAssets).toBeCloseTo(0.0293, 4);
    expect(draft.maximum).toBeCloseTo(0.0117, 4);
    expect(draft.ratio).toBeCloseTo(0.8898, 4);
    // The paper's 1.043% is not the product of its own 1.17% and 88.98% either. Ours is 0.4 bp from it.
    expect(draft.ma).toBeCloseTo(0.0117 * 0.8898, 4);
    // At the MA printed, to within its rounding, the best estimate is the one printed.
    expect(valueWithContinuousMa(liabilities, curve, 0.010425)).toBeGreaterThan(93_962);
    expect(valueWithContinuousMa(liabilities, curve, 0.010435)).toBeLessThan(93_962);
  });

  test("our draft shortfall is every year's, de-risked and discounted", async () => {
    const quantities = body("Assets").map(([, quantity]) => quantity);
    const shortfall = body("Liabilities").reduce((sum, [year, , stressed]) => {
      const income = body("Cashflows").reduce((total, row, i) => total + quantities[i] * (row[year] ?? 0), 0);
      const growth = 1 + body("Curve")[year - 1][1];
      return sum + Math.max(0, stressed * growth ** -year - income * (growth + 0.003) ** -year);
    }, 0);
    const { draft } = await ratio(caseBook("castellani-2013", { "Spread compounding": "added" }));
    expect(draft.shortfall).toBeCloseTo(shortfall, 6);
  });

  test("the cash that the stressed liabilities lack makes a plan, and a little less does not", async () => {
    const { cashLacking } = (await ratio(PAPER)).stressed;
    const withCash = (cash) => {
      const [header, ...rows] = PAPER.tables.Assets.rows;
      const Assets = {
        sheet: "Assets",
        rows: [[...header, "Type", "Market value"], ...rows, ["Bank", null, null, null, "Cash", cash]],
      };
      return ratio({ tables: { ...PAPER.tables, Assets } });
    };
    expect((await withCash(cashLacking + 0.01)).stressed.status).toBe("optimal");
    expect((await withCash(cashLacking - 0.01)).stressed.status).toBe("infeasible");
  });
});

describe("the inputs", () => {
  const tables = {
    Curve: [
      ["Term", "Rate"],
      [1, "0%"],
      [2, "0%"],
    ],
    Liabilities: [
      ["Year", "Amount"],
      [1, 100],
      [2, 100],
    ],
    Assets: [
      ["ID", "Quantity", "Market spread", "FS"],
      ["A", 1, "2%", "0%"],
    ],
    Cashflows: [
      ["ID", 1, 2],
      ["A", 100, 100],
    ],
  };
  const Shocked = [
    ["Year", "Lapse", "Mortality"],
    [1, 130, 100],
    [2, 50, 140],
  ];
  const withCorrelations = (...rows) =>
    ratio(bookOf({ ...tables, Shocked, Correlations: [["Stress", "Lapse", "Mortality"], ...rows] }));

  test("shortfalls of 30 and 40 combine to 50 when independent, and to 70 when they move as one", async () => {
    expect((await withCorrelations(["Lapse", 1], ["Mortality", 0, 1])).draft).toMatchObject({
      shortfall: 50,
      ratio: 0.75,
    });
    expect((await withCorrelations(["Lapse", 1, 1], ["Mortality", 1, 1])).draft.shortfall).toBe(70);
  });

  test("a stress whose row holds only its name still counts", async () => {
    expect((await withCorrelations(["Lapse"], ["Mortality", 0])).draft.shortfall).toBe(50);
  });

  test("a gap among the flows of Shocked is an error, not a year with nothing to pay", () => {
    const gap = [
      ["Year", "Lapse"],
      [1, "n/a"],
      [2, 5],
    ];
    const book = bookOf({
      ...tables,
      Shocked: gap,
      Correlations: [
        ["Stress", "Lapse"],
        ["Lapse", 1],
      ],
    });
    return expect(ratio(book)).rejects.toThrow(/Shocked!B2: Column "Lapse" is missing/);
  });

  test.each([
    [
      "is missing",
      [
        ["Lapse", 1],
        ["Mortality", null, 1],
      ],
      /Correlations!B3: The correlation of Mortality with Lapse is missing/,
    ],
    [
      "differs from its mirror",
      [
        ["Lapse", 1, 0.5],
        ["Mortality", 0.25, 1],
      ],
      /across the diagonal it is 0.5/,
    ],
    [
      "names no flows",
      [
        ["Lapse", 1],
        ["Expense", 0, 1],
      ],
      /No flows are headed "Expense"/,
    ],
  ])("a correlation that %s is refused", (_, rows, message) =>
    expect(withCorrelations(...rows)).rejects.toThrow(message),
  );

  test("correlations that contradict one another are refused", () => {
    const three = [
      ["Year", "P", "Q", "R"],
      [1, 1, 1, 1],
    ];
    const Correlations = [
      ["Stress", "P", "Q", "R"],
      ["P", 1],
      ["Q", 0.9, 1],
      ["R", 0.9, -0.9, 1],
    ];
    return expect(ratio(bookOf({ ...tables, Shocked: three, Correlations }))).rejects.toThrow(/contradict/);
  });

  test.each([
    [
      "no flows",
      {
        Cashflows: [
          ["ID", 1],
          ["B", 1],
        ],
      },
      /Assets!A2: Cashflows has no flows for A/,
    ],
    [
      "outflows",
      {
        Cashflows: [
          ["ID", 1, 2],
          ["A", 300, -1],
        ],
      },
      /has outflows/,
    ],
    [
      "no FS column",
      {
        Assets: [
          ["ID", "Quantity", "Market spread"],
          ["A", 1, 0.02],
        ],
      },
      /There is no FS column/,
    ],
    [
      "a blank spread",
      {
        Assets: [
          ["ID", "Quantity", "Market spread", "FS"],
          ["A", 1, null, 0.001],
        ],
      },
      /Assets!C2: Market spread is missing/,
    ],
  ])("an asset with %s is refused", (_, change, message) =>
    expect(ratio(bookOf({ ...tables, ...change }))).rejects.toThrow(message),
  );

  test("assets well beyond the liabilities bring a warning, as their spread counts too", async () => {
    const remarks = async (change) =>
      JSON.stringify((await withResultSheets("ratio", bookOf({ ...tables, ...change }))).sections);
    expect(await remarks({})).not.toMatch(/surplus/);
    expect(
      await remarks({
        Cashflows: [
          ["ID", 1, 2],
          ["A", 150, 150],
        ],
      }),
    ).toMatch(/150.00% of the best estimate/);
  });

  test("an ordinary portfolio needs no spreads of its own: the market value comes back", async () => {
    const { draft } = await ratio(caseBook("milliman-2014", { "Spread compounding": "continuous" }));
    expect(draft.marketValue).toBeCloseTo(820.15, 8);
    expect(draft.fundamentalSpread).toBeCloseTo(0.005, 12);
  });
});

test("the sample's sheets hold a balance for every date of a quarterly grid", async () => {
  const report = await withResultSheets("ratio", { ...bookOfSheets(ratioSample()), overrides: { Grid: "4" } });
  const { rows } = resultGrid(report, "Stressed sales plan");
  const header = rows.findIndex((row) => row[4] === "Balance");
  expect(rows.slice(header + 1, header + 81).map(([time]) => time)).toEqual(
    Array.from({ length: 80 }, (_, k) => (k + 1) / 4),
  );
});

test("assets far from the liabilities' size get a warning, and the paper's and the sample's get none", async () => {
  const said = async (book) => (await withResultSheets("ratio", book)).problems.map(({ message }) => message).join(" ");
  const owing = (amount) =>
    bookOf({
      Curve: [
        ["Term", "Rate"],
        [1, 0],
        [5, 0],
      ],
      Assets: [
        ["ID", "Quantity", "Market spread", "FS"],
        ["B", 1, 0.01, 0],
      ],
      Cashflows: [
        ["ID", "Time", "Amount"],
        ["B", 2, 120],
      ],
      Liabilities: [
        ["Time", "Amount"],
        [2, amount],
      ],
    });
  expect(await said(owing(100))).toMatch(/120.00% .* surplus.* far too low/);
  expect(await said(owing(240))).toMatch(/50.00% .* far too high/);
  for (const book of [PAPER, bookOfSheets(ratioSample())]) expect(await said(book)).not.toContain("best estimate");
});
