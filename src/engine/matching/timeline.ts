import { yearOf } from "../cashflows/flows";
import { discountFactor, spotRate, type Curve } from "../market/curve";

/** The curve at each distinct time of a flow table. */
export interface Timeline {
  readonly times: Float64Array;
  readonly rate: Float64Array;
  readonly discount: Float64Array;
  readonly year: Int32Array;
}

export function timelineOf(times: Float64Array, curve: Curve): Timeline {
  return {
    times,
    rate: times.map((time) => spotRate(curve, time)),
    discount: times.map((time) => discountFactor(curve, time)),
    year: Int32Array.from(times, yearOf),
  };
}
