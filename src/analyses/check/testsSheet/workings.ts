import { columnLetters } from "../../../workbook/address";
import type { Column } from "../../../report/report";
import type { Formula } from "../../../report/sheet";
import type { Entry } from "../../../report/sheetBuilder";

/** A column of workings: its cell for each item, where `cell` gives the address of another column on the same row. */
export interface WorkingColumn<Item> extends Column {
  readonly entry: (item: Item, cell: (key: string) => string, index: number) => Entry;
}

/** A table whose place is known before it is laid out, so that formulas anywhere on the sheet can point at it. */
export class Workings<Item> {
  private readonly keys: readonly string[];

  /** `top` is the zero-based row of its heading, which the header follows. */
  constructor(
    readonly title: string,
    readonly top: number,
    private readonly items: readonly Item[],
    private readonly byKey: Readonly<Record<string, WorkingColumn<Item>>>,
  ) {
    this.keys = Object.keys(byKey);
  }

  /** The row on which the next heading goes. */
  get next(): number {
    return this.top + this.items.length + 3;
  }

  get columns(): Column[] {
    return Object.values(this.byKey);
  }

  get rows(): Entry[][] {
    const columns = Object.values(this.byKey);
    return this.items.map((item, k) => columns.map(({ entry }) => entry(item, (key) => this.cell(key, k), k)));
  }

  cell(key: string, index: number, lock = ""): string {
    const column = this.keys.indexOf(key);
    if (column < 0) throw new Error(`${this.title} has no column "${key}".`);
    return `${lock}${columnLetters(column)}${lock}${this.top + 3 + index}`;
  }

  range(key: string): string {
    return `${this.cell(key, 0, "$")}:${this.cell(key, this.items.length - 1, "$")}`;
  }
}

export function formula(text: string, value: Formula["value"]): Formula {
  return { formula: text, value };
}

export function sum<Item>(items: readonly Item[], term: (item: Item) => number): number {
  return items.reduce((total, item) => total + term(item), 0);
}
