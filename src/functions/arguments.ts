import { isBlank, plainName, type Book, type Cell, type Grid, type TableName } from "../workbook/book";
import { inputError } from "../workbook/problems";

/** A range as Excel sends it; null where an optional argument is left out. Declare it to Excel as `unknown[][]`. */
export type Range = readonly (readonly unknown[])[] | null | undefined;

/** Excel sends a blank cell as 0 on some platforms and as null on others, so the two never differ here. */
export function isEmpty(cell: unknown): boolean {
  return cell === 0 || isBlank(cell as Cell);
}

export function cellOf(value: unknown): Cell {
  if (typeof value !== "object" || value === null) return (value ?? null) as Cell;
  const { code } = value as { code?: unknown };
  return { error: typeof code === "string" ? code : "#VALUE!" };
}

/** How many rows are left without the empty ones that a whole-column range brings. */
export function heightOf(range: Range): number {
  let height = range?.length ?? 0;
  while (range && height > 0 && range[height - 1].every(isEmpty)) height--;
  return height;
}

/** The cells of the argument called `name`, without trailing empty rows. */
export function gridOf(name: string, range: Range): Grid {
  const rows = (range ?? []).slice(0, heightOf(range)).map((row) => row.map(cellOf));
  return { sheet: name, rows, zeroMayBeBlank: true };
}

/** How a message quotes a cell. */
export function quoted(cell: Cell): string {
  return typeof cell === "object" && cell !== null ? cell.error : `"${cell ?? ""}"`;
}

/** A single number. One that is left out or blank is 0. */
export function numberOf(name: string, value: unknown): number {
  const cell = cellOf(value);
  if (isBlank(cell)) return 0;
  if (typeof cell === "number") return cell;
  throw inputError(name, `${quoted(cell)} is not a number. Give a number, or a cell that holds one.`);
}

/** One of `choices`, whatever its case and spacing. The first is the default. */
export function choiceOf<Choice extends string>(name: string, value: unknown, choices: readonly Choice[]): Choice {
  if (isEmpty(value)) return choices[0];
  const cell = cellOf(value);
  const choice = choices.find((each) => typeof cell === "string" && plainName(each) === plainName(cell));
  if (choice) return choice;
  throw inputError(name, `${quoted(cell)} is not a choice. Use one of: ${choices.join(", ")}.`);
}

/** The Settings table from a range with or without its header, from text such as "Rules=EU; Recovery=40%", or from a lone date. */
function settingsGrid(range: Range): Grid {
  const grid = gridOf("settings", range);
  const header = ["Setting", "Value"];
  if (grid.rows.length === 0) return grid;
  if (grid.rows.length > 1 || grid.rows[0].length > 1) {
    const headed = grid.rows.some((row) => row.some((cell) => /^settings?$/i.test(String(cell).trim())));
    return headed ? grid : { ...grid, rows: [header, ...grid.rows], top: -1 };
  }
  const [[cell]] = grid.rows;
  const pairs = typeof cell === "string" && cell.includes("=") ? cell.split(";").filter((pair) => pair.trim()) : null;
  const rows = pairs?.map((pair) => /^\s*([^=]*?)\s*(?:=\s*(.*?)\s*)?$/s.exec(pair)?.slice(1) ?? []);
  return { ...grid, rows: [header, ...(rows ?? [["Valuation date", cell]])], top: -1 };
}

/** A book of the ranges given. Messages call each table by its argument's name, which is the table's in lower case. */
export function bookOf(ranges: Readonly<Partial<Record<TableName, Range>>>, date1904 = false): Book {
  const tables: Partial<Record<TableName, Grid>> = {};
  for (const [table, range] of Object.entries(ranges) as [TableName, Range][]) {
    const grid = table === "Settings" ? settingsGrid(range) : gridOf(table.toLowerCase(), range);
    if (grid.rows.length > 0) tables[table] = { ...grid, date1904 };
  }
  return { tables };
}
