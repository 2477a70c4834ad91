import { found } from "./hostError";
import { same } from "./workbook";

interface Item {
  readonly id?: string;
  readonly name: string;
}

/** What all of Excel's collections can do. */
export abstract class Collection<T extends Item> {
  abstract readonly items: T[];

  getItemOrNullObject(key: string): T | null {
    return this.items.find(({ id, name }) => id === key || same(name, key)) ?? null;
  }

  getItem(key: string): T {
    return found(this.getItemOrNullObject(key), key);
  }

  getItemAt(index: number): T {
    return found(this.items[index], `item ${index}`);
  }
}

export class ListOf<T extends Item> extends Collection<T> {
  constructor(readonly items: T[]) {
    super();
  }
}
