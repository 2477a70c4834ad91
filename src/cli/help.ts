import type { Analysis } from "../analyses/analysis";
import { wrap } from "../report/text";
import { SETTINGS } from "../workbook/settings";
import type { SettingSpec } from "../workbook/settingSpec";

const WIDTH = 80;

const EXIT_HELP = `Exit status:
  0  done
  1  no allocation passes, or the one checked fails
  2  bad input or usage
  3  a fault in ma itself`;

export const PROGRAM_HELP = `
Start with:
  ma template sample.xlsx --sample
  ma optimise sample.xlsx --out result.xlsx

${EXIT_HELP}`;

function allowed({ kind, choices, canBeOff, default: usual }: SettingSpec): string {
  const values = choices?.join(", ") ?? { flag: "yes or no", date: "a date such as 2025-12-31" }[kind as string];
  const parts = [values, canBeOff && "can be off", usual && `default ${usual}`].filter(Boolean);
  return parts.length > 0 ? ` (${parts.join("; ")})` : "";
}

function entries(pairs: readonly (readonly [string, string])[]): string[] {
  const width = Math.min(24, Math.max(...pairs.map(([name]) => name.length)));
  return pairs.flatMap(([name, text]) => {
    const lines = wrap(text, WIDTH - width - 4).map((line) => " ".repeat(width + 4) + line);
    if (name.length > width) return [`  ${name}`, ...lines];
    return [`  ${name.padEnd(width)}  ${lines[0].trimStart()}`, ...lines.slice(1)];
  });
}

/** What follows the flags in a subcommand's help: its tables and its settings. */
export function analysisHelp({ needs, reads, settings }: Analysis): string {
  const describe = (specs: readonly SettingSpec[]): string[] =>
    entries(specs.map((spec) => [spec.name, spec.note + allowed(spec)]));
  return [
    "",
    "Tables, as sheets of the workbook or CSV files in the folder:",
    ...entries([
      ["Needs", needs.join(", ") || "none"],
      ["Also reads", [...reads, "Settings", "Sectors", "Columns"].join(", ")],
    ]),
    ...(settings.length > 0 ? ["", "Settings of this command, on Settings or by --set:", ...describe(settings)] : []),
    "",
    "Settings of every command, on Settings or by --set:",
    ...describe(SETTINGS.filter(({ name }) => !settings.some((own) => own.name === name))),
    "",
    EXIT_HELP,
  ].join("\n");
}
