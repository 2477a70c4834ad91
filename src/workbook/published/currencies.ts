/** Each currency's own curve, by the code that starts its identifier. LIC is EIOPA's name for Liechtenstein's franc. */
const CURVE_CODES: Readonly<Record<string, string | undefined>> = {
  ...Object.fromEntries(
    (
      "AUD BGN BRL CAD CHF CLP CNY COP CZK DKK GBP HKD HRK HUF INR ISK JPY KRW LIC MXN MYR NOK NZD PLN RON RUB " +
      "SEK SGD THB TRY TWD USD ZAR"
    )
      .split(" ")
      .map((currency) => [currency.slice(0, 2), currency]),
  ),
  EUR: "EUR",
  UK: "GBP",
};

/** From these dates the country's column holds the euro curve. */
const JOINED_EURO: Readonly<Record<string, string | undefined>> = { HRK: "2023-01-01", BGN: "2026-01-01" };

/** The currency whose curve a publisher's code heads at a date; undefined for a member of the euro. */
export function currencyOfCurve(code: string, date: string): string | undefined {
  const currency = CURVE_CODES[code];
  const joined = currency && JOINED_EURO[currency];
  return joined && date >= joined ? undefined : currency;
}
