import type { Model } from "javascript-lp-solver";
import type { Programme, Row } from "./programme";
import { substituteTotals } from "./substitution";

/** A programme as javascript-lp-solver takes it, and the way back from its answer. */
export interface StandardForm {
  readonly model: Model;
  readonly solutionOf: (values: Readonly<Record<string, number | undefined>>) => Float64Array;
}

/** Added to the scaled costs, differently for each variable, so that no two pivots tie and the library does not cycle. */
const NUDGE = 1e-11;

export function largestOf(values: ArrayLike<number>): number {
  return Array.from(values).reduce((most, value) => Math.max(most, Math.abs(value)), 0) || 1;
}

export function activityOf({ index, values }: Row, x: Float64Array): number {
  return Array.from(values).reduce((sum, value, k) => sum + value * x[index[k]], 0);
}

/** What one unit of each of the library's variables stands for, so that all weigh about the same in their rows. */
function unitsOf({ cost, rows, integers = [] }: Programme): Float64Array {
  const weights = new Float64Array(cost.length);
  for (const { index, values } of rows) {
    const size = largestOf(values);
    for (let k = 0; k < index.length; k++) weights[index[k]] = Math.max(weights[index[k]], Math.abs(values[k]) / size);
  }
  for (const j of integers) weights[j] = 1;
  return weights.map((weight) => 1 / Math.max(1e-4, weight || 1));
}

/**
 * The library's variables start at zero and its tolerance is absolute. So each is measured from the bound at which it is
 * cheapest, which lets the first phase run as a plain dual simplex; one with no bounds is a difference of two; and rows
 * and costs are scaled to about 1.
 */
export function standardFormOf(whole: Programme): StandardForm {
  const { programme, complete } = substituteTotals(whole);
  const { cost, rows, integers = [] } = programme;
  const lower = Float64Array.from(programme.lower, (least, j) => (integers.includes(j) ? Math.ceil(least) : least));
  const upper = Float64Array.from(programme.upper, (most, j) => (integers.includes(j) ? Math.floor(most) : most));
  const units = unitsOf(programme);
  const fromTop = (j: number): boolean => upper[j] < Infinity && (cost[j] < 0 || lower[j] === -Infinity);
  const origin = lower.map((least, j) => (fromTop(j) ? upper[j] : least === -Infinity ? 0 : least));
  const parts = Array.from(cost, (_, j) => {
    const signs = lower[j] === upper[j] ? [] : fromTop(j) ? [-1] : lower[j] === -Infinity ? [1, -1] : [1];
    return signs.map((sign) => ({ name: `x${sign * (j + 1)}`, step: sign * units[j] }));
  });
  const model: Model = {
    optimize: "cost",
    opType: "min",
    constraints: {},
    variables: {},
    options: { presolve: false },
  };
  const dearest = largestOf(units.map((unit, j) => unit * cost[j]));
  parts.forEach((own, j) => {
    for (const { name, step } of own) {
      model.variables[name] = { cost: (step * cost[j]) / dearest + NUDGE * (1 + ((j * Math.SQRT2) % 1)) };
      if (upper[j] - lower[j] === Infinity) continue;
      model.variables[name][`${name} range`] = 1;
      model.constraints[`${name} range`] = { max: (upper[j] - lower[j]) / units[j] };
    }
  });
  rows.forEach((row, r) => {
    const size = largestOf(Array.from(row.values, (value, k) => value * units[row.index[k]]));
    const atOrigin = activityOf(row, origin);
    for (let k = 0; k < row.index.length; k++) {
      for (const { name, step } of parts[row.index[k]]) model.variables[name][`r${r}`] = (step * row.values[k]) / size;
    }
    model.constraints[`r${r}`] = {
      ...(row.lower > -Infinity && { min: (row.lower - atOrigin) / size }),
      ...(row.upper < Infinity && { max: (row.upper - atOrigin) / size }),
    };
  });
  model.ints = Object.fromEntries(integers.flatMap((j) => parts[j].map(({ name }) => [name, 1])));
  return {
    model,
    solutionOf: (values) =>
      complete(
        origin.map((start, j) => parts[j].reduce((sum, { name, step }) => sum + step * (values[name] ?? 0), start)),
      ),
  };
}
