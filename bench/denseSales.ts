import type { Flows } from "../src/engine/cashflows/flows";
import type { Holding, SalesBasis } from "../src/engine/forcedSales/holdings";
import { scheduleOf } from "../src/engine/forcedSales/schedule";
import type { Row, Solver } from "../src/engine/solver/programme";

/**
 * The least loss by the programme as first published: a variable for every asset at every date, and a row for each
 * date that adds up all that has happened so far. Null where there is no plan, and NaN where time runs out.
 */
export function denseLoss(
  holdings: readonly Holding[],
  liabilities: Flows,
  basis: SalesBasis,
  solver: Solver,
  seconds = 60,
): number | null {
  const { dates, scale, outgo, positions } = scheduleOf(holdings, liabilities, basis);
  const variable = (asset: number, date: number): number => asset * dates + date - 1;
  const upTo = (last: number): number[] => Array.from({ length: last }, (_, k) => k + 1);
  const received = positions.map(({ income }) => {
    let total = 0;
    return income.map((value) => (total += value));
  });
  let owed = 0;
  const cashRows = upTo(dates).map((date): Row => {
    owed += outgo[date];
    const [index, values]: number[][] = [[], []];
    positions.forEach(({ proceeds }, asset) => {
      for (let sold = 1; sold <= date; sold++) {
        const value = proceeds[sold] - (received[asset][date] - received[asset][sold]);
        if (value === 0) continue;
        index.push(variable(asset, sold));
        values.push(value);
      }
    });
    return { index, values, lower: received.reduce((rest, total) => rest - total[date], owed), upper: Infinity };
  });
  const holdingRows = positions.map(({ runsOff }, asset): Row => {
    const index = upTo(dates).map((date) => variable(asset, date));
    return { index, values: index.map(() => 1), lower: runsOff ? 1 : 0, upper: 1 };
  });
  const cost = positions.flatMap(({ loss }) => upTo(dates).map((date) => loss[date]));
  const rows = [...cashRows, ...holdingRows];
  const solution = solver.solve({ cost, lower: cost.map(() => 0), upper: cost.map(() => 1), rows }, { seconds });
  return solution.status === "optimal" ? solution.objective * scale : solution.status === "infeasible" ? null : NaN;
}
