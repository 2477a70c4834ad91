import { isoDate, type Day } from "../engine/market/dates";
import { FS_METHODS, type Basis } from "../engine/matching/portfolio";
import { RULE_SETS } from "../engine/matching/rules";
import { FORMAT_VERSION, isBlank, plainName, type Book } from "./book";
import { cellText, isMissing, parseCells, quoted, readText, type Column } from "./cells/column";
import { A_CURRENCY, parseCurrency } from "./cells/currencies";
import { readDates } from "./cells/dates";
import { readNumbers } from "./cells/numbers";
import { parseNumberText } from "./cells/numberText";
import { percentText, readRates } from "./cells/rates";
import { readChoices, readFlags } from "./cells/words";
import type { Problem, Problems } from "./problems";
import type { SettingSpec } from "./settingSpec";
import { DATE_ORDER_SPELLINGS, settingRows, surroundingsOf, type SettingRow } from "./tables/settingRows";

export { settingRows, type SettingRow };

const testLimit = (name: string, value: string, note: string): SettingSpec => ({
  name,
  kind: "rate",
  default: value,
  canBeOff: true,
  min: 0,
  max: 1,
  note,
});
const choice = (name: string, choices: readonly string[], note: string): SettingSpec => ({
  name,
  kind: "choice",
  default: choices[0],
  choices,
  note,
});

/** The settings of every run. */
export const SETTINGS: readonly SettingSpec[] = [
  {
    name: "Valuation date",
    kind: "date",
    default: "",
    note: "The date that times count from. Needed once any date is used.",
  },
  {
    name: "Currency",
    kind: "text",
    default: "",
    note: "The currency of the liabilities and of market values, such as GBP.",
  },
  choice(
    "Rules",
    Object.keys(RULE_SETS),
    "The rule set: UK notches ratings, and EU caps the MA of sub-investment grade.",
  ),
  choice("FS method", FS_METHODS, "How the residual fundamental spread of component A is found."),
  choice("Year timing", ["end", "middle", "start"], "When in its year, or month, a flow given by year or month falls."),
  {
    name: "Recovery",
    kind: "rate",
    default: "30%",
    min: 0,
    max: 1,
    note: "The share of a flow that is recovered on default.",
  },
  testLimit("Test 1 limit", "3%", "The most that the accumulated shortfall may be, over the best estimate."),
  choice(
    "Test 1 timing",
    ["exact", "mid-year"],
    "Whether Test 1 takes each flow at its own time or at the middle of its year.",
  ),
  testLimit("Test 2 limit", "1%", "The most that each risk's stress may cost, over the best estimate with MA."),
  testLimit("Test 3 floor", "99%", "The least that the best estimate may be, over the value of A's de-risked flows."),
  {
    name: "AA+ weight",
    kind: "rate",
    default: "1/3",
    min: 0,
    max: 1,
    note: "Under UK rules, the weight of AAA in the spreads of AA+: 1/3, or 50% for even spacing.",
  },
  choice(
    "Unrated CQS",
    ["none", "0", "1", "2", "3", "4", "5", "6"],
    "The credit quality step given to unrated corporate assets. With none they stay in component C.",
  ),
  {
    name: "Ex-dividend days",
    kind: "number",
    default: "7",
    min: 0,
    max: 20,
    note: "How many business days before a coupon a gilt goes ex-dividend; 0 for never.",
  },
  {
    name: "Time limit",
    kind: "number",
    default: "60",
    min: 0,
    max: 86400,
    note: "Seconds after which the best allocation so far is given, with its proven gap.",
  },
  choice(
    "Solver",
    ["HiGHS", "JavaScript"],
    "HiGHS, or for small portfolios a slower solver that needs no WebAssembly.",
  ),
  choice(
    "Date order",
    ["auto", "day first", "month first"],
    "How to read a date such as 01/02/2030 when its column does not show.",
  ),
  choice(
    "Decimal mark",
    ["auto", "point", "comma"],
    "How to read a number such as 1,250 when its column does not show.",
  ),
  {
    name: "Format version",
    kind: "number",
    default: "1",
    min: 1,
    note: "The version of this layout. Leave it as it is.",
  },
];

const OTHER_SPELLINGS: Readonly<Record<string, Readonly<Record<string, string>>>> = {
  Rules: { EU27: "EU 2027", "Solvency UK": "UK" },
  "Year timing": { mid: "middle", "mid-year": "middle", beginning: "start", "year end": "end" },
  "Date order": DATE_ORDER_SPELLINGS,
};

type Value = string | number | boolean | null;

/** A bare 1 where the default is 1% is as likely to mean 1% as 100%. */
function readRate(column: Column, spec: SettingSpec): number {
  const written = parseNumberText(cellText(column.cells[0]));
  const usual = parseNumberText(spec.default);
  const small = usual !== null && usual.divisor > 1 && usual.point / usual.divisor < 0.2;
  if (written?.divisor === 1 && (written.point > (spec.max ?? Infinity) || (small && written.point >= 1))) {
    const cure = `Write it with its unit, such as ${written.point}%.`;
    column.report("error", 0, `${spec.name} is ${written.point}, which means ${percentText(written.point)}. ${cure}`);
    return NaN;
  }
  return readRates(column, { largest: Infinity }).values[0];
}

function readValue(column: Column, spec: SettingSpec): Value | undefined {
  const [cell] = column.cells;
  if (isBlank(cell) || (spec.canBeOff && (cell === false || /^(off|none|no)$/i.test(cellText(cell))))) return null;
  if (spec.name === "Currency") return parseCells(column, parseCurrency, A_CURRENCY)[0] ?? undefined;
  if (spec.name === "Decimal mark" && (cell === "." || cell === ",")) return cell === "." ? "point" : "comma";
  if (spec.kind === "text") return readText(column)[0];
  if (spec.kind === "flag") return readFlags(column)[0] ?? undefined;
  if (spec.kind === "choice")
    return readChoices(column, spec.choices ?? [], OTHER_SPELLINGS[spec.name])[0] ?? undefined;
  const value =
    spec.kind === "rate" ? readRate(column, spec) : (spec.kind === "date" ? readDates : readNumbers)(column)[0];
  const { min = -Infinity, max = Infinity } = spec;
  if (value >= min && value <= max) return value;
  if (!Number.isNaN(value)) {
    const show = spec.kind === "rate" ? percentText : String;
    const bound = value < min ? `at least ${show(min)}` : `at most ${show(max)}`;
    column.report("error", 0, `${spec.name} is ${show(value)}, and must be ${bound}. Correct it.`);
  }
  return undefined;
}

/** Checked settings, by their names in the specs. One that is faulty has been reported, and reads as its default. */
export class Settings {
  private readonly values = new Map<string, Value>();
  private readonly rows = new Map<string, SettingRow>();
  private readonly faulty = new Set<string>();

  constructor(
    private readonly book: Book,
    private readonly specs: readonly SettingSpec[],
    private readonly problems: Problems,
  ) {
    const rows = settingRows(book);
    for (const spec of specs) {
      const given = rows.filter((row) => plainName(row.name) === plainName(spec.name) && !this.isUnset(row, spec));
      const row = given.at(-1);
      if (row) this.rows.set(spec.name, row);
      if (row?.cell && given.some(({ value }) => cellText(value) !== cellText(row.value))) {
        this.error(spec.name, `${spec.name} is given twice, with different values. Delete one of them.`);
      }
      if (row?.overruns)
        this.error(spec.name, `The value of ${spec.name} runs into the next cell. Put quotes round it.`);
      const value = row && readValue(this.column(spec, row), spec);
      const standard = (): Value =>
        readValue(this.column(spec, { name: spec.name, value: spec.default, sheet: "" }), spec) ?? null;
      this.values.set(spec.name, value === undefined ? standard() : value);
    }
  }

  /** Whether the user gave it, rightly or wrongly. */
  given(name: string): boolean {
    return this.rows.has(name);
  }

  /** A choice as its spec spells it, or text; "" for none. */
  text<T extends string = string>(name: string): T {
    return String(this.value(name) ?? "") as T;
  }

  flag(name: string): boolean {
    return this.value(name) === true;
  }

  /** A number, or a rate as a fraction; null if it is off, or has no value and no default. */
  number(name: string): number | null {
    const value = this.value(name);
    return typeof value === "number" ? value : null;
  }

  date(name: string): Day | null {
    return this.number(name);
  }

  /** Each setting in force, in one spelling whatever way it was typed. */
  list(): { name: string; value: string; given: boolean }[] {
    return this.specs.map(({ name, kind, canBeOff }) => {
      const value = this.value(name);
      const show = kind === "date" ? isoDate : kind === "rate" ? percentText : String;
      const text =
        typeof value === "number" ? show(value) : typeof value === "boolean" ? (value ? "yes" : "no") : value;
      return { name, value: text ?? (canBeOff ? "off" : ""), given: this.given(name) };
    });
  }

  /** Reports at the setting's cell. Only a setting's first error is kept. */
  error(name: string, message: string): void {
    if (!this.faulty.has(name)) this.report("error", name, message);
    this.faulty.add(name);
  }

  report(severity: Problem["severity"], name: string, message: string): void {
    const row = this.rows.get(name);
    const sheet = row ? row.sheet || `Setting "${name}"` : (this.book.tables.Settings?.sheet ?? "Settings");
    this.problems.add({ severity, sheet, ...(row?.cell ? { cell: row.cell } : {}), message });
  }

  private value(name: string): Value {
    const value = this.values.get(name);
    if (value === undefined) throw new Error(`"${name}" is not among the settings that were read.`);
    return value;
  }

  /** A 0 that may be a blank is one, unless 0 is a value that the setting could have. Then only the user can say. */
  private isUnset(row: SettingRow, spec: SettingSpec): boolean {
    if (row.value !== 0 || !surroundingsOf(this.book, this.book.tables.Settings, () => []).zeroMayBeBlank) {
      return isMissing(row.value);
    }
    const numeric = (spec.kind === "rate" || spec.kind === "number") && (spec.min ?? 0) <= 0;
    if ((numeric && parseNumberText(spec.default)?.point !== 0) || spec.choices?.includes("0")) {
      const zero = spec.kind === "rate" ? "'0%" : "'0";
      const message = `Excel passes a blank to a function as 0, so ${spec.name} could be either. Type ${zero} for zero, or ${quoted(spec.default)} for the default.`;
      this.problems.add({ severity: "error", sheet: row.sheet, cell: row.cell, message });
    }
    return true;
  }

  private column({ name }: SettingSpec, row: SettingRow): Column {
    const grid = row.cell ? this.book.tables.Settings : undefined;
    return {
      name,
      cells: [row.value],
      units: {},
      shown: null,
      surroundings: surroundingsOf(this.book, grid, () => grid?.rows.flat() ?? []),
      report: (severity, _, message) =>
        severity === "error" ? this.error(name, message) : this.report(severity, name, message),
    };
  }
}

export function readSettings(book: Book, specs: readonly SettingSpec[], problems: Problems): Settings {
  const settings = new Settings(book, specs, problems);
  const version = specs.some(({ name }) => name === "Format version") ? settings.number("Format version") : null;
  if (version !== null && version > FORMAT_VERSION) {
    const message = `These inputs are in format ${version}, and this release reads up to format ${FORMAT_VERSION}. Install a later release.`;
    settings.error("Format version", message);
  }
  return settings;
}

/** The engine's choices, from settings that were read with `SETTINGS`. */
export function basisOf(settings: Settings): Basis {
  return {
    rules: settings.text("Rules"),
    fsMethod: settings.text("FS method"),
    recovery: settings.number("Recovery")!,
    aaPlusWeight: settings.number("AA+ weight")!,
    test1Limit: settings.number("Test 1 limit"),
    test1Timing: settings.text("Test 1 timing"),
    test2Limit: settings.number("Test 2 limit"),
    test3Floor: settings.number("Test 3 floor"),
  };
}
