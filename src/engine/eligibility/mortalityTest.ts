import type { Pensions } from "../pensions/policies";
import { projectPensions, type Discount, type PensionShock } from "../pensions/projection";

/** Delegated Regulation 2015/35 Article 52. The limit is that of Directive 2009/138/EC Article 77b(1)(f). */
export const MORTALITY_TEST: { limit: number; shocks: readonly { name: string; shock: PensionShock }[] } = {
  limit: 0.05,
  shocks: [
    { name: "Mortality 15% higher for good", shock: { mortality: 0.15 } },
    { name: "Mortality 0.15 points higher for a year", shock: { nextYear: 0.0015 } },
  ],
};

export interface MortalityTest {
  /** The worst shock's rise over the unshocked best estimate of all contracts. */
  readonly value: number;
  readonly pass: boolean;
  readonly bel: number;
  /** For each shock, the sum of the rises of the contracts that rise. */
  readonly rises: readonly number[];
  readonly worst: number;
  readonly base: ArrayLike<number>;
  readonly shocked: readonly ArrayLike<number>[];
}

/** From each contract's best estimate, unshocked and under each shock. One that falls offsets nothing. */
export function mortalityTest(base: ArrayLike<number>, shocked: readonly ArrayLike<number>[]): MortalityTest {
  let bel = 0;
  const rises = shocked.map(() => 0);
  for (let i = 0; i < base.length; i++) {
    bel += base[i];
    for (let s = 0; s < shocked.length; s++) rises[s] += Math.max(0, shocked[s][i] - base[i]);
  }
  const worst = rises.indexOf(Math.max(...rises));
  const value = rises[worst] / bel;
  return { value, pass: value <= MORTALITY_TEST.limit + 1e-12, bel, rises, worst, base, shocked };
}

export function mortalityTestOf(pensions: Pensions, discount: Discount): MortalityTest {
  const valuesUnder = (shock: PensionShock): Float64Array => projectPensions(pensions, shock, discount).values;
  return mortalityTest(
    valuesUnder({}),
    MORTALITY_TEST.shocks.map(({ shock }) => valuesUnder(shock)),
  );
}
