import { withoutEmptyGroups } from "../../engine/actions/actions";
import type { Limit } from "../../engine/matching/portfolio";
import type { LimitsAfter } from "../../engine/scenarios/revalue";
import type { Permitted } from "../restore/readActions";

/**
 * Rebuilds the limits from the Limits table, so that a downgraded bond counts under its new rating. The first `rows`
 * assets are those listed. A part split from one stands in for it, and recovered cash for the line for new cash.
 */
export function limitsAfter({ portfolio, inputs, actions }: Permitted, rows: number): LimitsAfter {
  return (assets, origins) => {
    const own = new Map(Array.from({ length: rows }, (_, i) => [i, i]));
    const added = new Map(origins.slice(rows).map((origin, k) => [origin < 0 ? actions.cashAsset : origin, rows + k]));
    const merged = new Map<string, Limit>();
    for (const places of added.size > 0 ? [own, added] : [own]) {
      const standIns = portfolio.assets.map((asset, row) => assets[places.get(row) ?? -1] ?? asset);
      for (const limit of inputs.limitsFor(standIns)) {
        const members = Array.from(limit.members ?? []).flatMap((row) => places.get(row) ?? []);
        const before = merged.get(limit.name);
        if (places === added && !before && members.length === 0) continue;
        const all = Int32Array.from([...(before?.members ?? []), ...members]).sort();
        merged.set(limit.name, { ...limit, members: limit.members && all });
      }
    }
    return withoutEmptyGroups([...merged.values()]);
  };
}
