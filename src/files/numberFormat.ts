import type { Shown } from "../workbook/book";

/** What an Excel number format, such as "0.00%" or "dd/mm/yyyy", says of its numbers. */
export function shownByFormat(code: string): Shown | null {
  // A quoted or escaped % is a mere label: it does not scale the number.
  const symbols = code.replace(/"[^"]*"|[\\_*].|\[[^\]]*\]|General/gi, "");
  if (symbols.includes("%")) return "percent";
  return /[dy]|mmm/i.test(symbols) ? "date" : null;
}
