/** The chance of dying within a year at each whole age from `firstAge`. The last is 1. */
export interface LifeTable {
  readonly name: string;
  readonly firstAge: number;
  readonly qx: readonly number[];
}

/** The age at which a table that stops short is closed. */
export const CLOSING_AGE = 120;

/** Ends the table at its first rate of 1. Without one, its last rate goes on, and nobody outlives the closing age. */
export function closedTable(name: string, firstAge: number, rates: readonly number[]): LifeTable {
  const end = rates.indexOf(1);
  if (end >= 0) return { name, firstAge, qx: rates.slice(0, end + 1) };
  const added = Array<number>(Math.max(0, CLOSING_AGE - firstAge - rates.length)).fill(rates[rates.length - 1]);
  return { name, firstAge, qx: [...rates, ...added, 1] };
}

/** The rates that numbers of survivors at consecutive ages imply: one fewer than there are numbers above zero. */
export function ratesOfSurvivors(lx: readonly number[]): number[] {
  return lx.slice(1).flatMap((next, k) => (lx[k] > 0 ? [1 - next / lx[k]] : []));
}

/** Nobody reaches this age. */
export function limitingAge({ firstAge, qx }: LifeTable): number {
  return firstAge + qx.length;
}

/**
 * Survivors at each month of age from birth, with deaths spread evenly over each year of age and every rate but the
 * closing one times `multiplier`. Zeros fill the array to `months`.
 */
export function monthlySurvivors({ firstAge, qx }: LifeTable, multiplier: number, months: number): Float64Array {
  const survivors = new Float64Array(months);
  let alive = 1;
  qx.forEach((rate, year) => {
    // A shock stops just short of 1, so that a life already past that age still has survivors to be measured against.
    const deaths = alive * (rate === 1 ? 1 : Math.min(rate * multiplier, 1 - 1e-9));
    for (let month = 0; month < 12; month++) survivors[(firstAge + year) * 12 + month] = alive - (deaths * month) / 12;
    alive -= deaths;
  });
  return survivors;
}
