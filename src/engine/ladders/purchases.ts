import { FlowTableBuilder } from "../cashflows/flowTable";
import { assetWith, type Portfolio } from "../matching/portfolio";

/** The bonds on offer, with the liabilities and the basis. */
export interface BondList {
  readonly listed: Portfolio;
  /** The indices of those that may be bought. */
  readonly bonds: readonly number[];
  /** For each listed asset, the share of it that is one unit. */
  readonly unit: ArrayLike<number>;
}

export interface Purchase {
  readonly asset: number;
  readonly units: number;
}

/** A portfolio of the purchases and then each sum of cash, free of the firm's limits and of rules on single assets. */
export function portfolioBought(
  { listed, unit }: BondList,
  purchases: readonly Purchase[],
  cash: readonly number[],
): Portfolio {
  const flows = new FlowTableBuilder();
  const assets = purchases.map(({ asset, units }) => {
    const size = units * unit[asset];
    const bond = listed.assets[asset];
    flows.copyAsset(listed.flows, asset, () => size);
    return { ...bond, marketValue: size * bond.marketValue, pair: "", whole: false, minA: 0, maxA: 1 };
  });
  cash.forEach((amount, k) => {
    assets.push(assetWith({ id: k === 0 ? "Cash" : "Cash top-up", sector: "Cash", marketValue: amount }));
    flows.add(0, amount);
    flows.endAsset();
  });
  return { ...listed, assets, flows: flows.build(), limits: [] };
}

/** Why each listed asset cannot be a rung, or null if it can. */
export function barsToBuying({ assets, flows, liabilities }: Portfolio): (string | null)[] {
  const anyLinked = Array.from(liabilities.linked).some((amount) => amount !== 0);
  return assets.map((asset, i) => {
    const [from, to] = [flows.start[i], flows.start[i + 1]];
    if (asset.exclusion) return asset.exclusion;
    if (asset.sector === "Cash") return "cash";
    if (asset.highlyPredictable) return "highly predictable";
    if (asset.linked && !anyLinked) return "linked, with no linked liabilities";
    if (asset.currency !== "" || flows.currencyIndex.subarray(from, to).some(Boolean)) return "in another currency";
    if (asset.pair !== "") return "one of a pair";
    const plain = from < to && asset.marketValue > 0 && flows.amounts.subarray(from, to).every((amount) => amount > 0);
    return plain ? null : "not a plain bond";
  });
}
