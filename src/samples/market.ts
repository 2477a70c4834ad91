import type { Curve } from "../engine/market/curve";
import { spreadFromParts, type CorporateSector, type FundamentalSpread } from "../engine/market/spreads";
import type { Value } from "../report/report";
import type { Sheet } from "../report/sheet";
import { inputSheet } from "./book";

export const VALUATION_DATE = "2025-12-31";

const rounded = (value: number, decimals: number): number => Number(value.toFixed(decimals));
const upTo = (last: number): number[] => Array.from({ length: last }, (_, k) => k + 1);

/** Rises to a hump near 20 years and falls away, as sterling swap curves often do. */
export const MADE_UP_CURVE: Curve = {
  terms: upTo(60),
  rates: upTo(60).map((term) => rounded(0.0365 + 0.0095 * (1 - Math.exp(-term / 8)) - 0.00007 * term, 5)),
};

/** By credit quality step: the yearly chance of default, the cost of downgrade, and the long-term average spread. */
const DEFAULT_RATES = [0.00008, 0.0003, 0.0008, 0.0024, 0.009, 0.032, 0.12];
const DOWNGRADE_COSTS = [0.0002, 0.0005, 0.0011, 0.0014, 0.003, 0.004, 0];
const AVERAGE_SPREADS = [0.003, 0.007, 0.011, 0.016, 0.038, 0.066, 0.12];

export function madeUpSpread(sector: CorporateSector, cqs: number, term: number): Omit<FundamentalSpread, "residual"> {
  const loading = sector === "Financial" ? 1.25 : 1;
  const pd = 1 - Math.exp(-loading * DEFAULT_RATES[cqs] * term * (1 + term / 40));
  const pdSpread = rounded((1 - 0.7 * pd) ** (-1 / term) - 1, 4);
  const cod = rounded(loading * DOWNGRADE_COSTS[cqs] * Math.min(2, 0.2 + term / 12), 4);
  const fs = spreadFromParts(pdSpread, cod, loading * AVERAGE_SPREADS[cqs], false);
  return { pd: rounded(pd, 6), pdSpread, cod, fs: rounded(fs, 4) };
}

export function curveSheet(): Sheet {
  return inputSheet(
    "Curve",
    [
      { name: "Term", format: "integer" },
      { name: "Rate", format: "rate" },
    ],
    MADE_UP_CURVE.terms.map((term, k) => [term, MADE_UP_CURVE.rates[k]]),
  );
}

/** Both corporate sectors at every step, and the UK government, for terms of 1 to 30 years. */
export function spreadsSheet(): Sheet {
  const corporate = (["Financial", "Non-financial"] as const).flatMap((sector) =>
    DEFAULT_RATES.flatMap((_, cqs) =>
      upTo(30).map((term): Value[] => {
        const { pd, pdSpread, cod, fs } = madeUpSpread(sector, cqs, term);
        return [sector, cqs, null, term, pd, pdSpread, cod, fs];
      }),
    ),
  );
  const government = upTo(30).map((term) => ["Government", null, "GB", term, null, null, null, term > 10 ? 2e-4 : 0]);
  return inputSheet(
    "Spreads",
    [
      { name: "Sector", format: "text" },
      { name: "CQS", format: "integer" },
      { name: "Country", format: "text" },
      { name: "Term", format: "integer" },
      { name: "PD", format: "rate" },
      { name: "PD spread", format: "percent" },
      { name: "CoD", format: "percent" },
      { name: "FS", format: "percent" },
    ],
    [...corporate, ...government],
  );
}
