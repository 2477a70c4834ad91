/** A calibrated Smith-Wilson curve, in the form that EIOPA publishes. */
export interface SmithWilson {
  /** The ultimate forward rate, annually compounded. */
  readonly ultimateRate: number;
  /** The speed of convergence. */
  readonly alpha: number;
  /** The payment times of the instruments that it was fitted to, and the calibration vector Qb at each. */
  readonly nodes: readonly number[];
  readonly qb: readonly number[];
}

/** The heart of the Wilson function. */
function heart(alpha: number, time: number, node: number): number {
  const least = alpha * Math.min(time, node);
  return least - Math.exp(-alpha * Math.max(time, node)) * Math.sinh(least);
}

/** The annually compounded spot rate at a time above zero: v(t) = (1 + UFR)^-t (1 + sum of H(t, u) Qb(u)). */
export function smithWilsonRate({ ultimateRate, alpha, nodes, qb }: SmithWilson, time: number): number {
  const fitted = nodes.reduce((sum, node, k) => sum + heart(alpha, time, node) * qb[k], 0);
  return Math.expm1(Math.log1p(ultimateRate) - Math.log1p(fitted) / time);
}
