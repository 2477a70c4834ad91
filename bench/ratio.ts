import { presentValue, type Flows } from "../src/engine/cashflows/flows";
import { applicationRatio } from "../src/engine/forcedSales/applicationRatio";
import type { Holding, SalesBasis } from "../src/engine/forcedSales/holdings";
import { loadSolver } from "../src/engine/solver/load";
import { seededRandom } from "../src/samples/bonds";
import { MADE_UP_CURVE } from "../src/samples/market";
import { denseLoss } from "./denseSales";
import { timed } from "./timing";

export interface RatioTimings {
  readonly bonds: number;
  readonly datesAYear: number;
  readonly ratio: number;
  readonly sales: number;
  /** With the replay of the plan. */
  readonly seconds: number;
  /** The dense programme on the same solver; null where it was not run, or did not end within its time. */
  readonly peerSeconds: number | null;
}

const YEARS = 40;
const PEER_TIME_LIMIT = 60;
/** The number of bonds, the dates a year, and whether the dense programme is tried. */
const SIZES: readonly (readonly [number, number, boolean])[] = [
  [100, 4, true],
  [500, 4, true],
  [500, 12, false],
];

/** Bonds that run to 50 years, against shorter liabilities of the same value, so that many must be sold. */
function madeUpCase(bonds: number): { holdings: Holding[]; liabilities: Flows } {
  const random = seededRandom(1);
  const holdings = Array.from({ length: bonds }, (_, i): Holding => {
    const [term, frequency, coupon] = [1 + 49 * random(), random() < 0.5 ? 1 : 2, 2 + 4 * random()];
    const times = Array.from({ length: Math.ceil(term * frequency) }, (_, k) => term - k / frequency);
    const flows = { times, amounts: times.map((_, k) => coupon / frequency + (k === 0 ? 100 : 0)) };
    const spreads = { marketSpread: 0.006 + 0.02 * random(), fundamentalSpread: 0.001 + 0.004 * random() };
    return { id: `B${i + 1}`, quantity: 100 + 900 * random(), flows, ...spreads, eligible: true, stockPrice: null };
  });
  const value = holdings.reduce(
    (sum, { quantity, flows, marketSpread }) => sum + quantity * presentValue(flows, MADE_UP_CURVE, marketSpread),
    0,
  );
  const times = Array.from({ length: 12 * YEARS }, (_, month) => (month + 1) / 12);
  const shape = times.map((time) => Math.exp(-time / 14));
  const scale = value / presentValue({ times, amounts: shape }, MADE_UP_CURVE);
  return { holdings, liabilities: { times, amounts: shape.map((amount) => scale * amount) } };
}

/** Throws if the dense programme finds another loss. */
export async function benchRatio(sizes = SIZES): Promise<RatioTimings[]> {
  const solver = await loadSolver();
  return sizes.map(([bonds, datesAYear, withPeer]) => {
    const { holdings, liabilities } = madeUpCase(bonds);
    const basis: SalesBasis = { curve: MADE_UP_CURVE, datesAYear, runOff: true, compounding: "annual", equityShock: 0 };
    const [result, seconds] = timed(() => applicationRatio(holdings, liabilities, basis, solver));
    if (result.status !== "optimal") throw new Error("The made-up case has no sales plan.");
    const [loss, peerSeconds] = timed(() =>
      withPeer ? denseLoss(holdings, liabilities, basis, solver, PEER_TIME_LIMIT) : NaN,
    );
    if (loss === null || Math.abs(loss / result.loss - 1) > 1e-6)
      throw new Error(`The least loss is ${result.loss}, and by the dense programme ${loss}.`);
    return {
      bonds,
      datesAYear,
      ratio: result.ratio ?? NaN,
      sales: result.sales.length,
      seconds,
      peerSeconds: Number.isNaN(loss) ? null : peerSeconds,
    };
  });
}
