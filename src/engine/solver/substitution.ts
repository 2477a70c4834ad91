import type { Programme, Row } from "./programme";

/** A programme with fewer equalities, and the way back to the whole solution. */
export interface Substituted {
  readonly programme: Programme;
  readonly complete: (x: Float64Array) => Float64Array;
}

interface DenseRow {
  readonly values: Float64Array;
  lower: number;
  upper: number;
}

function sparse({ values, lower, upper }: DenseRow): Row {
  const index = [...values.keys()].filter((j) => values[j] !== 0);
  return { index, values: index.map((j) => values[j]), lower, upper };
}

/**
 * Removes each running balance or total by putting its defining equality in its place. A dense tableau gains nothing from
 * such variables, and its rounding errors feed on the equalities.
 */
export function substituteTotals(programme: Programme): Substituted {
  const { cost, integers = [] } = programme;
  const [lower, upper] = [Float64Array.from(programme.lower), Float64Array.from(programme.upper)];
  const rows = programme.rows.map((row): DenseRow => {
    const values = new Float64Array(cost.length);
    for (let k = 0; k < row.index.length; k++) values[row.index[k]] = row.values[k];
    return { ...row, values };
  });
  const removed: { variable: number; values: Float64Array; level: number }[] = [];
  for (const row of rows) {
    const isTotal = (value: number, j: number): boolean =>
      value === -1 && upper[j] === Infinity && cost[j] === 0 && !integers.includes(j);
    const variable = row.lower === row.upper ? row.values.findLastIndex(isTotal) : -1;
    if (variable < 0) continue;
    // The variable is the rest of the row less its level.
    const level = row.lower;
    row.values[variable] = 0;
    for (const other of rows) {
      const factor = other.values[variable];
      if (factor === 0) continue;
      other.values[variable] = 0;
      row.values.forEach((value, j) => (other.values[j] += factor * value));
      other.lower += factor * level;
      other.upper += factor * level;
    }
    removed.unshift({ variable, values: row.values.slice(), level });
    [row.lower, row.upper] = [lower[variable] + level, Infinity];
    lower[variable] = upper[variable] = 0;
  }
  return {
    programme: {
      ...programme,
      lower,
      upper,
      rows: rows.filter((row) => row.lower > -Infinity || row.upper < Infinity).map(sparse),
    },
    complete(x): Float64Array {
      for (const { variable, values, level } of removed)
        x[variable] = values.reduce((sum, value, j) => sum + value * x[j], -level);
      return x;
    },
  };
}
