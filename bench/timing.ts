/** The result of `work`, and the seconds that it took. */
export function timed<T>(work: () => T): [T, number] {
  const started = performance.now();
  const result = work();
  return [result, (performance.now() - started) / 1000];
}

export function median(values: readonly number[]): number {
  return values.toSorted((x, y) => x - y)[values.length >> 1];
}

/** A Markdown table, ready for docs/performance.md. */
export function printTable(title: string, header: readonly string[], rows: readonly (readonly string[])[]): void {
  const line = (cells: readonly string[]): string => `| ${cells.join(" | ")} |`;
  console.log([`\n### ${title}\n`, line(header), line(header.map(() => "---")), ...rows.map(line)].join("\n"));
}

export const inSeconds = (seconds: number): string => `${seconds.toFixed(seconds < 0.1 ? 3 : seconds < 10 ? 2 : 1)} s`;
export const inTimes = (ratio: number): string => `${ratio.toFixed(ratio < 1 ? 2 : 1)}×`;
export const inBasisPoints = (rate: number, decimals = 2): string => `${(1e4 * rate).toFixed(decimals)} bp`;
