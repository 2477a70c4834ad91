import { FlowTableBuilder } from "../../../src/engine/cashflows/flowTable";
import { assetWith, DEFAULT_BASIS, type Asset, type Portfolio } from "../../../src/engine/matching/portfolio";

/** An asset with its flows as [time, amount] or [time, amount, currency]. */
export type Held = Partial<Asset> & { id: string; marketValue: number; pays?: (number | string)[][] };

export const rated = (cqs: number, notch = 0) => ({ cqs, notch }) as Asset["rating"];

const flatSeries = (fs: number) => ({ terms: [1], pd: [0], pdSpread: [0], cod: [0], fs: [fs] });

/** No defaults, and an FS of 10 bp for each step counting AAA as one, so that answers can be worked by hand. */
export function flatSpreads(extra = 0) {
  const steps = [0, 1, 2, 3, 4, 5, 6].map((cqs) => flatSeries(0.001 * (cqs + 1) + extra));
  const government = { GB: flatSeries(0), FR: flatSeries(0), US: flatSeries(0) };
  return { corporate: { Financial: steps, "Non-financial": steps }, government };
}

/** On a flat 4% curve, by the value-weighted method. Liabilities are [time, amount] or [time, amount, linked]. */
export function smallPortfolio(held: Held[], owed: number[][], terms = {}): Portfolio {
  const flows = new FlowTableBuilder();
  const assets = held.map(({ pays = [], ...asset }) => {
    for (const [time, amount, currency] of pays) flows.add(time as number, amount as number, currency as string);
    flows.endAsset();
    return assetWith({ sector: "Non-financial", rating: rated(2), issuer: `Issuer of ${asset.id}`, ...asset });
  });
  const column = (k: number) => owed.map((flow) => flow[k] ?? 0);
  return {
    basis: { ...DEFAULT_BASIS, fsMethod: "value weighted", ...terms },
    curve: { terms: [1], rates: [0.04] },
    spreads: flatSpreads(),
    liabilities: { times: column(0), amounts: column(1), linked: column(2) },
    assets,
    flows: flows.build(),
    stresses: [],
    limits: [],
  };
}

/** A single payment of `amount` at `time`, priced to yield `rate`. */
export function zeroCoupon(id: string, time: number, amount: number, rate: number, terms = {}): Held {
  const { currency = "" } = terms as Partial<Asset>;
  return { id, marketValue: amount / (1 + rate) ** time, pays: [[time, amount, currency]], ...terms };
}
