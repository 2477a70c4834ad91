import type { Portfolio } from "./portfolio";

/** Foreign flows count as swapped away when what is left at each date is under this share of them. */
const HEDGE_TOLERANCE = 1e-3;

/** The indices of the assets in each pair. */
export function pairsOf({ assets }: Portfolio): number[][] {
  const pairs = new Map<string, number[]>();
  assets.forEach(({ pair }, i) => {
    if (pair !== "" && !pairs.get(pair)?.push(i)) pairs.set(pair, [i]);
  });
  return [...pairs.values()];
}

function isHedged({ flows }: Portfolio, members: readonly number[]): boolean {
  const foreign = new Map<number, { net: number; gross: number }>();
  for (const i of members) {
    for (let k = flows.start[i]; k < flows.start[i + 1]; k++) {
      if (flows.currencyIndex[k] === 0) continue;
      const key = flows.timeIndex[k] * flows.currencies.length + flows.currencyIndex[k];
      const { net, gross } = foreign.get(key) ?? { net: 0, gross: 0 };
      foreign.set(key, { net: net + flows.amounts[k], gross: gross + Math.abs(flows.amounts[k]) });
    }
  }
  return [...foreign.values()].every(({ net, gross }) => Math.abs(net) <= HEDGE_TOLERANCE * gross);
}

/** The assets that may not enter A because, with any others of their pair, they leave flows in another currency. */
export function unhedgedAssets(portfolio: Portfolio): number[] {
  if (portfolio.flows.currencies.length === 1) return [];
  const singles = portfolio.assets.flatMap(({ pair }, i) => (pair === "" ? [[i]] : []));
  return [...singles, ...pairsOf(portfolio)].filter((members) => !isHedged(portfolio, members)).flat();
}
