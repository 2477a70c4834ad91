import type { Flows } from "./flows";

/**
 * The contractual flows of many assets, packed so that each distinct time's factors are computed once.
 * Asset i owns the entries from `start[i]` up to `start[i + 1]`, in any order of time.
 * Amounts are in the portfolio's currency; those paid in another are converted at spot.
 */
export interface FlowTable {
  /** Distinct times, in no particular order. */
  readonly times: Float64Array;
  readonly start: Int32Array;
  readonly timeIndex: Int32Array;
  readonly amounts: Float64Array;
  /** The currency that each flow is paid in, as an index of `currencies`. */
  readonly currencyIndex: Uint8Array;
  /** The first is "", the portfolio's own currency. */
  readonly currencies: readonly string[];
}

/** Collects flows one asset after another: `add` each flow, then `endAsset`. */
export class FlowTableBuilder {
  private readonly slots = new Map<number, number>();
  private readonly currencies = [""];
  private readonly start = [0];
  private timeIndex: Int32Array;
  private amounts: Float64Array;
  private currencyIndex: Uint8Array;
  private count = 0;

  constructor(expectedFlows = 1024) {
    const capacity = Math.max(16, expectedFlows);
    this.timeIndex = new Int32Array(capacity);
    this.amounts = new Float64Array(capacity);
    this.currencyIndex = new Uint8Array(capacity);
  }

  get size(): number {
    return this.count;
  }

  /** The index of a time, for callers that meet the same time often and use `addAt`. */
  slot(time: number): number {
    let slot = this.slots.get(time);
    if (slot === undefined) this.slots.set(time, (slot = this.slots.size));
    return slot;
  }

  /** `currency` is "" for the portfolio's own. */
  add(time: number, amount: number, currency = ""): void {
    this.addAt(this.slot(time), amount, currency);
  }

  addAt(slot: number, amount: number, currency = ""): void {
    if (amount === 0) return;
    if (this.count === this.amounts.length) this.grow();
    if (currency !== "") {
      if (!this.currencies.includes(currency)) this.currencies.push(currency);
      this.currencyIndex[this.count] = this.currencies.indexOf(currency);
    }
    this.timeIndex[this.count] = slot;
    this.amounts[this.count++] = amount;
  }

  endAsset(): void {
    this.start.push(this.count);
  }

  /** Appends one asset of another table, each amount times `factor` at its time and currency. */
  copyAsset(table: FlowTable, asset: number, factor: (time: number, currency: string) => number = () => 1): void {
    for (let k = table.start[asset]; k < table.start[asset + 1]; k++) {
      const time = table.times[table.timeIndex[k]];
      const currency = table.currencies[table.currencyIndex[k]];
      this.add(time, table.amounts[k] * factor(time, currency), currency);
    }
    this.endAsset();
  }

  build(): FlowTable {
    return {
      times: Float64Array.from(this.slots.keys()),
      start: Int32Array.from(this.start),
      timeIndex: this.timeIndex.subarray(0, this.count),
      amounts: this.amounts.subarray(0, this.count),
      currencyIndex: this.currencyIndex.subarray(0, this.count),
      currencies: this.currencies,
    };
  }

  private grow(): void {
    const doubled = <T extends Int32Array | Float64Array | Uint8Array>(old: T, make: new (size: number) => T): T => {
      const larger = new make(old.length * 2);
      larger.set(old);
      return larger;
    };
    this.timeIndex = doubled(this.timeIndex, Int32Array);
    this.amounts = doubled(this.amounts, Float64Array);
    this.currencyIndex = doubled(this.currencyIndex, Uint8Array);
  }
}

export function flowTableOf(assets: readonly Flows[]): FlowTable {
  const builder = new FlowTableBuilder();
  for (const { times, amounts } of assets) {
    for (let k = 0; k < times.length; k++) builder.add(times[k], amounts[k]);
    builder.endAsset();
  }
  return builder.build();
}

export function flowsOf(table: FlowTable, asset: number): Flows {
  const [from, to] = [table.start[asset], table.start[asset + 1]];
  return {
    times: Float64Array.from(table.timeIndex.subarray(from, to), (slot) => table.times[slot]),
    amounts: table.amounts.subarray(from, to),
  };
}
