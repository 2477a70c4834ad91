import type { FlowTable } from "../cashflows/flowTable";
import { spreadAt, type SpreadBlend } from "../market/spreads";
import type { Basis } from "./portfolio";
import type { Timeline } from "./timeline";

export interface DeRisked {
  /** For each flow, CF_PD: what is left after expected defaults. */
  readonly deRisked: Float64Array;
  /** For each flow, CF_PD less CF_FS: what the residual FS takes from it. */
  readonly withheld: Float64Array;
}

/** Each credit keeps three figures a time: survival (zero until that time is met), spread and retained share. */
const STRIDE = 3;

/**
 * De-risks the flows of the `assets` listed, into `into`. Outflows stay as they are, and an asset with no row of the
 * spread table counts for nothing.
 */
export function deRisk(
  flows: FlowTable,
  line: Timeline,
  credit: { readonly blends: readonly (SpreadBlend | null)[]; readonly addition: Float64Array; readonly basis: Basis },
  assets: readonly number[],
  into: DeRisked,
): void {
  const { start, timeIndex, amounts } = flows;
  const { deRisked, withheld } = into;
  const full = credit.basis.fsMethod === "full spread";
  const lossGivenDefault = 1 - credit.basis.recovery;
  const retained = (slot: number, spread: number): number =>
    Math.exp(-line.times[slot] * Math.log1p(spread / (1 + line.rate[slot])));
  function deRiskAsset(i: number, blend: SpreadBlend, figures: Float64Array): void {
    const addition = credit.addition[i];
    for (let k = start[i]; k < start[i + 1]; k++) {
      const slot = timeIndex[k];
      const at = STRIDE * slot;
      if (figures[at] === 0) {
        const { pd, fs, residual } = spreadAt(blend, line.times[slot]);
        figures[at] = 1 - lossGivenDefault * pd;
        figures[at + 1] = full ? fs : residual;
        figures[at + 2] = retained(slot, figures[at + 1]);
      }
      const amount = amounts[k];
      const share = addition === 0 ? figures[at + 2] : retained(slot, figures[at + 1] + addition);
      deRisked[k] = amount > 0 ? amount * figures[at] : amount;
      withheld[k] = amount > 0 ? deRisked[k] - (full ? amount : deRisked[k]) * share : 0;
    }
  }
  // One credit at a time, so that its figures stay in the processor's cache.
  const members = new Map<SpreadBlend | null, number[]>();
  for (const i of assets) if (!members.get(credit.blends[i])?.push(i)) members.set(credit.blends[i], [i]);
  const figures = new Float64Array(STRIDE * line.times.length);
  for (const [blend, alike] of members) {
    figures.fill(0);
    for (const i of alike) {
      if (blend) deRiskAsset(i, blend, figures);
      else for (const column of [deRisked, withheld]) column.fill(0, start[i], start[i + 1]);
    }
  }
}
