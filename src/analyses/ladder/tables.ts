import { profileOf, quartiles, type Candidate, type Profile } from "../../engine/ladders/candidate";
import { ratingName } from "../../engine/market/rating";
import type { Assessment } from "../../engine/matching/assessment";
import { priceAssets } from "../../engine/matching/pricing";
import { yieldsOf } from "../../engine/matching/yields";
import type { ChartBlock, Column, TableBlock, Value } from "../../report/report";
import type { Ladders } from "./run";

export const QUARTILE_NAMES = ["Least", "Lower quartile", "Median", "Upper quartile", "Most"];

const MEASURES: readonly (Column & { readonly of: (assessment: Assessment, profile: Profile) => Value })[] = [
  { name: "MA", format: "bp", of: ({ ma }) => ma },
  { name: "Tests", format: "check", of: ({ pass }) => pass },
  { name: "Cost of A", format: "money", of: ({ marketValue }) => marketValue.a },
  { name: "Cost of B", format: "money", of: ({ marketValue }) => marketValue.b },
  { name: "Mismatch", format: "percent", of: (_, { mismatch }) => mismatch },
  { name: "Yield", format: "percent", of: (_, profile) => profile.yield ?? NaN },
  { name: "Average CQS", format: "number", of: (_, { cqs }) => cqs ?? NaN },
  { name: "Duration", format: "number", of: (_, { duration }) => duration ?? NaN },
  { name: "Government share", format: "percent", of: (_, { governmentShare }) => governmentShare },
  { name: "Test 1", format: "percent", of: ({ test1 }) => test1.value },
  { name: "Test 2", format: "percent", of: ({ test2 }) => Math.max(test2.interest, test2.inflation, test2.currency) },
  { name: "Test 3", format: "percent", of: ({ test3 }) => test3.value },
];

/** A row for each portfolio, with all the measures or those named. */
export function comparisonTable(
  { shown }: Pick<Ladders, "shown">,
  title: string,
  names?: readonly string[],
): TableBlock {
  const measures = MEASURES.filter(({ name }) => names?.includes(name) ?? true);
  return {
    kind: "table",
    title,
    columns: [{ name: "Portfolio", format: "text" }, ...measures.map(({ name, format }) => ({ name, format }))],
    rows: shown.map((candidate) => {
      const profile = profileOf(candidate);
      return [candidate.name, ...measures.map(({ of }) => of(candidate.assessment, profile))];
    }),
  };
}

export const HOLDING_COLUMNS: readonly Column[] = [
  { name: "ID", format: "text" },
  { name: "Name", format: "text" },
  { name: "Rating", format: "text" },
  { name: "Term", format: "number" },
  { name: "Yield", format: "percent" },
  { name: "Units", format: "number" },
  { name: "Market value", format: "money" },
  { name: "A", format: "percent" },
  { name: "B", format: "percent" },
];

/** Under `HOLDING_COLUMNS`, the shortest first. */
export function holdingRows({ portfolio, purchases, allocation }: Candidate): Value[][] {
  const { assets } = portfolio;
  const [{ lastTime }, yields] = [priceAssets(portfolio), yieldsOf(portfolio).yield];
  const held = [...assets.keys()].filter((i) => assets[i].marketValue > 0).sort((x, y) => lastTime[x] - lastTime[y]);
  return held.map((i) => {
    const { id, name, rating, marketValue } = assets[i];
    const terms = i < purchases.length ? [lastTime[i], yields[i], purchases[i].units] : [null, null, null];
    return [id, name || null, rating && ratingName(rating), ...terms, marketValue, allocation.a[i], allocation.b[i]];
  });
}

/** A single portfolio is a box with no height. */
export function boxPlot({ shown, randomMas }: Ladders): ChartBlock {
  const singles = shown.filter(({ name }) => name !== "Best random");
  return {
    kind: "chart",
    type: "box",
    title: "MA by way of choosing bonds",
    axis: { name: "Portfolio", format: "text" },
    categories: ["Random", ...singles.map(({ name }) => name)],
    format: "bp",
    series: quartiles(randomMas).map((value, k) => ({
      name: QUARTILE_NAMES[k],
      mark: "line",
      values: [value, ...singles.map(({ assessment }) => assessment.ma)],
    })),
  };
}

export function flowsChart({ shown }: Ladders): ChartBlock {
  const { years } = shown[0].assessment.test1;
  return {
    kind: "chart",
    type: "combo",
    title: "De-risked flows against liabilities",
    axis: { name: "Year", format: "integer" },
    categories: years.map(({ year }) => year),
    format: "money",
    series: [
      { name: "Liabilities", mark: "column", values: years.map(({ liabilities }) => liabilities) },
      ...shown
        .filter(({ name }) => name === "Highest yield" || name === "Optimised")
        .map(({ name, assessment }) => ({
          name,
          mark: "line" as const,
          values: years.map((_, k) => assessment.test1.years[k]?.assets ?? 0),
        })),
    ],
  };
}
