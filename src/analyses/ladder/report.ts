import { profileOf, quartiles, type Candidate } from "../../engine/ladders/candidate";
import { formatValue, listInWords } from "../../report/format";
import type { Block, Figure, Report, Section, TextBlock } from "../../report/report";
import type { Sheet } from "../../report/sheet";
import { SheetBuilder, sheetOfSections } from "../../report/sheetBuilder";
import type { Book } from "../../workbook/book";
import type { Run } from "../analysis";
import { conflictLines } from "../check/conflicts";
import { assessmentJson } from "../check/json";
import { readBondList } from "./readBondList";
import { laddersOf, type Ladders } from "./run";
import { boxPlot, comparisonTable, flowsChart, HOLDING_COLUMNS, holdingRows, QUARTILE_NAMES } from "./tables";

const text = (words: string, tone?: TextBlock["tone"]): TextBlock => ({
  kind: "text",
  text: words,
  ...(tone && { tone }),
});

function verdictOf({ shown, best }: Ladders): string {
  const bp = ({ assessment }: Candidate): string =>
    `${formatValue(assessment.ma, "bp")}${assessment.pass ? "" : " (failing the tests)"}`;
  const ladders = `The highest-yield ladder gives ${bp(shown[0])}, and the best-rated ${bp(shown[1])}.`;
  if (best.status === "infeasible") return `${ladders} No portfolio of these bonds passes the tests.`;
  if (best.status === "undecided") return `${ladders} Time ran out before the optimiser found a portfolio that passes.`;
  return `${ladders} The best portfolio ${best.status === "optimal" ? "to buy" : "found in the time"} gives ${bp(best.candidate)}.`;
}

function remarksOf({ shown, best, inputs }: Ladders): TextBlock[] {
  const failures = shown.flatMap(({ name, assessment }) => {
    const failed = assessment.findings.filter(({ pass }) => !pass).map((finding) => finding.name);
    return failed.length > 0 ? [text(`${name} fails ${listInWords(failed)}.`, "warning")] : [];
  });
  const tooLarge = shown.some(({ assessment: { test3 } }) => !test3.pass && test3.value < 1);
  const why =
    "A ladder has its money in hand before it is due, which makes it shorter than the liabilities" +
    (tooLarge && !inputs.interest
      ? ", and larger. Set Ladder interest to yes to count on interest while the money waits."
      : ".");
  return [
    ...failures,
    ...(failures.length > 0 ? [text(why)] : []),
    ...(best.status === "infeasible" ? conflictLines(best.conflicts).map((line) => text(line, "bad")) : []),
    text(
      "The optimiser may buy any amount of each bond, in fractions of a unit. The Limits table does not apply here.",
    ),
  ];
}

function randomBlocks(ladders: Ladders): Block[] {
  const { randomMas, inputs } = ladders;
  const figures = quartiles(randomMas).map((value, k): Figure => ({ label: QUARTILE_NAMES[k], value, format: "bp" }));
  const title = `MA of ${randomMas.length.toLocaleString("en-GB")} random ladders, from seed ${inputs.seed}`;
  return [{ kind: "figures", title, figures }, boxPlot(ladders)];
}

function sheetsOf(ladders: Ladders, rest: readonly Section[]): Sheet[] {
  const result = {
    title: "Result",
    blocks: [text(verdictOf(ladders)), comparisonTable(ladders, "Portfolios"), ...remarksOf(ladders)],
  };
  const holdings = new SheetBuilder("Ladder holdings")
    .line("Ladder holdings", "title")
    .line(`What each portfolio buys. One unit is ${ladders.inputs.unitSize} of notional.`)
    .gap();
  const rows = ladders.shown.flatMap((candidate) => holdingRows(candidate).map((row) => [candidate.name, ...row]));
  holdings.table("Ladder holdings", [{ name: "Portfolio", format: "text" }, ...HOLDING_COLUMNS], rows, true);
  return [sheetOfSections("Ladders", "Matching ladders", [result, ...rest]), holdings.build()];
}

function jsonOf(candidate: Candidate | undefined): Record<string, unknown> | null {
  if (!candidate) return null;
  const { portfolio, purchases, allocation, assessment } = candidate;
  const holdings = portfolio.assets.map(({ id, marketValue }, i) => ({
    id,
    units: purchases[i]?.units ?? null,
    marketValue,
    a: allocation.a[i],
    b: allocation.b[i],
  }));
  return {
    ...assessmentJson(portfolio, assessment),
    ...profileOf(candidate),
    holdings: holdings.filter(({ marketValue }) => marketValue > 0),
  };
}

export function runLadders(book: Book, run: Run): Report {
  const ladders = laddersOf(readBondList(book), run);
  const { inputs, shown, randomMas, best } = ladders;
  const [byYield, byRating, bestRandom, optimised] = shown;
  const [least, lowerQuartile, median, upperQuartile, most] = quartiles(randomMas);
  const charts: Section[] = [
    { title: "Random ladders", blocks: randomBlocks(ladders) },
    { title: "Cash flows", blocks: [flowsChart(ladders)] },
  ];
  const tables = [
    comparisonTable(ladders, "MA and cost", ["MA", "Tests", "Cost of A"]),
    comparisonTable(ladders, "Match", ["Mismatch", "Duration", "Test 3"]),
    comparisonTable(ladders, "Quality", ["Yield", "Average CQS", "Government share"]),
  ];
  return {
    title: "Matching ladders",
    passed: shown.some(({ assessment }) => assessment.pass),
    verdict: verdictOf(ladders),
    headline: [
      { label: "MA of the best portfolio to buy", value: optimised?.assessment.ma ?? NaN, format: "bp" },
      { label: "Highest-yield ladder", value: byYield.assessment.ma, format: "bp" },
      { label: "Best-rated ladder", value: byRating.assessment.ma, format: "bp" },
      { label: "Median random ladder", value: median, format: "bp" },
    ],
    sections: [{ title: "Portfolios", blocks: [...tables, ...remarksOf(ladders)] }, ...charts],
    sheets: run.sheets ? sheetsOf(ladders, charts) : [],
    json: {
      status: best.status,
      highestYield: jsonOf(byYield),
      bestRating: jsonOf(byRating),
      random: {
        count: randomMas.length,
        seed: inputs.seed,
        least,
        lowerQuartile,
        median,
        upperQuartile,
        most,
        best: jsonOf(bestRandom),
      },
      optimised: jsonOf(optimised),
      bound: "bound" in best ? best.bound : null,
    },
    problems: inputs.problems,
  };
}
