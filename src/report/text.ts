import { formatValue } from "./format";
import type { Block, Figure, Report, TableBlock } from "./report";

const WIDTH = 100;
const INDENT = "  ";

/** Users' text on one line, without the codes that would drive a terminal or turn its text round. */
export function harmless(text: string): string {
  return text.replace(/[\t\n\r\u2028\u2029]+/g, " ").replace(/[\p{Cc}\u202A-\u202E\u2066-\u2069]/gu, "\uFFFD");
}

/** Text broken at spaces into lines of about `width`. */
export function wrap(text: string, width: number = WIDTH): string[] {
  return harmless(text).match(new RegExp(`\\S.{0,${Math.max(20, width) - 1}}(?=\\s|$)|\\S+`, "g")) ?? [];
}

function widest(texts: readonly string[]): number {
  return texts.reduce((most, text) => Math.max(most, text.length), 0);
}

/** `start`, then `text` wrapped so that its lines stand under one another. */
function hanging(start: string, text: string): string[] {
  const [first = "", ...rest] = wrap(text, Math.max(40, WIDTH - start.length));
  return [start + first, ...rest.map((line) => " ".repeat(start.length) + line)];
}

function figureLines(figures: readonly Figure[]): string[] {
  const labels = figures.map(({ label }) => harmless(label));
  const values = figures.map(({ value, format }) => harmless(formatValue(value, format)));
  const labelWidth = widest(labels);
  // A long text does not push the numbers away from their labels.
  const valueWidth = widest(values.filter((value) => value.length <= 24));
  return figures.flatMap(({ note = "" }, k) =>
    hanging(`${INDENT}${labels[k].padEnd(labelWidth)}  ${values[k].padStart(valueWidth)}  `, note),
  );
}

function tableLines({ columns, rows }: TableBlock): string[] {
  if (rows.length === 0) return [`${INDENT}None.`];
  const shown = [
    columns.map(({ name }) => harmless(name)),
    ...rows.map((row) => columns.map(({ format }, k) => harmless(formatValue(row[k] ?? null, format)))),
  ];
  const widths = columns.map((_, k) => widest(shown.map((row) => row[k])));
  const last = columns.length - 1;
  const line = (cells: readonly string[]): string[] => {
    const padded = cells.map((cell, k) =>
      columns[k].format === "text" ? cell.padEnd(widths[k]) : cell.padStart(widths[k]),
    );
    if (columns[last].format !== "text") return [INDENT + padded.join("  ")];
    return hanging(INDENT + [...padded.slice(0, last), ""].join("  "), cells[last]);
  };
  const rule = widths.map((width, k) => "-".repeat(k === last ? Math.min(width, 40) : width));
  return [shown[0], rule, ...shown.slice(1)].flatMap(line);
}

/** A chart has no lines: its figures are on the sheets. */
function blockLines(block: Block, section: string): string[] {
  if (block.kind === "chart") return [];
  if (block.kind === "text") return hanging(INDENT, block.text);
  const title = block.title && block.title !== section ? [INDENT + harmless(block.title)] : [];
  return [...title, ...(block.kind === "figures" ? figureLines(block.figures) : tableLines(block))];
}

function underlined(title: string, rule: string): string[] {
  return [harmless(title), rule.repeat(title.length)];
}

/** A report as plain text, for a terminal or a log. */
export function reportText({ title, verdict, headline, sections }: Report): string {
  const paragraphs = [[...underlined(title, "="), ...wrap(verdict)], figureLines(headline)];
  for (const section of sections) {
    const [first, ...rest] = section.blocks
      .map((block) => blockLines(block, section.title))
      .filter((lines) => lines.length);
    if (first) paragraphs.push([...underlined(section.title, "-"), ...first], ...rest);
  }
  const filled = paragraphs.filter((lines) => lines.length > 0);
  return `${filled.map((lines) => lines.map((line) => line.trimEnd()).join("\n")).join("\n\n")}\n`;
}
