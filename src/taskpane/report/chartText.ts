import { formatValue } from "../../report/format";
import type { ChartBlock, Format, TableBlock } from "../../report/report";

const COMPACT = new Intl.NumberFormat("en-US", { notation: "compact", maximumSignificantDigits: 4 });
const PLAIN = new Intl.NumberFormat("en-GB", { maximumSignificantDigits: 6, useGrouping: false });

/** A value short enough for an axis. */
export function tickText(value: number | string, format: Format): string {
  if (typeof value === "string") return value;
  if (format === "bp") return `${PLAIN.format(value * 1e4)}\u00a0bp`;
  if (format === "rate" || format === "percent") return `${PLAIN.format(value * 100)}%`;
  if (format === "money") return COMPACT.format(value).replace("K", "k").replace("M", "m").replace("B", "bn");
  return PLAIN.format(value);
}

/** What a screen reader says in place of the picture: the range of each series. */
export function chartDescription({ title, axis, format, series }: ChartBlock): string {
  const ranges = series.map(({ name, values }) => {
    const known = values.filter((value) => value !== null).sort((a, b) => a - b);
    if (known.length === 0) return `${name}: no values.`;
    const [least, most] = [known[0], known[known.length - 1]].map((value) => formatValue(value, format));
    return `${name}: ${least === most ? least : `${least} to ${most}`}.`;
  });
  return [`Chart: ${title}, by ${axis.name}.`, ...ranges].join(" ");
}

export function chartTable({ title, axis, categories, format, series }: ChartBlock): TableBlock {
  return {
    kind: "table",
    title,
    columns: [axis, ...series.map(({ name }) => ({ name, format }))],
    rows: categories.map((category, k) => [category, ...series.map(({ values }) => values[k] ?? null)]),
  };
}
