import type { Asset, Portfolio } from "../matching/portfolio";
import { RULE_SETS, type RuleSetName } from "../matching/rules";

/** How the standard formula treats an asset. "sovereign" is a state that is not exempt, borrowing in its own currency. */
export const CAPITAL_CLASSES = [
  "corporate",
  "covered",
  "sovereign",
  "exempt",
  "unrated bank",
  "equity",
  "property",
  "cash",
  "derivative",
] as const;
export type CapitalClass = (typeof CAPITAL_CLASSES)[number];

/** What capital needs to know of the assets beyond the portfolio itself. */
export interface AssetTerms {
  /** The portfolio's own currency; "" if not given, when each state is taken to borrow in its own. */
  readonly currency: string;
  /** By ID, where the user overrides what sector and country imply. */
  readonly classes?: ReadonlyMap<string, CapitalClass>;
  /** Modified durations by ID, which win over those of the flows. */
  readonly durations?: ReadonlyMap<string, number>;
}

const EURO_AREA = "AT BE BG CY DE EE ES FI FR GR HR IE IT LT LU LV MT NL PT SI SK".split(" ");

/** An ISO 4217 code starts with its country's, but for the euro and the Swiss franc in Liechtenstein. */
function isOwnCurrency(country: string, currency: string): boolean {
  if (currency === "") return true;
  if (currency === "EUR") return EURO_AREA.includes(country);
  return currency.slice(0, 2) === (country === "LI" ? "CH" : country);
}

/** Regulation (EU) 2015/35 Articles 180 and 187; PRA Rulebook, Standard Formula 3D24. */
function governmentClass({ country, currency }: Asset, rules: RuleSetName, terms: AssetTerms): CapitalClass {
  if (!isOwnCurrency(country, currency || terms.currency)) return "corporate";
  return RULE_SETS[rules].homeSovereigns.includes(country) ? "exempt" : "sovereign";
}

export function capitalClasses({ assets, flows, basis }: Portfolio, terms: AssetTerms): CapitalClass[] {
  const paysOut = (i: number): boolean =>
    flows.amounts.subarray(flows.start[i], flows.start[i + 1]).some((amount) => amount < 0);
  return assets.map((asset, i) => {
    const given = terms.classes?.get(asset.id);
    if (given) return given;
    if (asset.exclusion === "equity" || asset.exclusion === "property") return asset.exclusion;
    if (asset.sector === "Cash" || asset.exclusion === "matured") return "cash";
    if (paysOut(i)) return "derivative";
    return asset.sector === "Government" ? governmentClass(asset, basis.rules, terms) : "corporate";
  });
}

/** Whether the class is a bond or a loan. */
export function isDebt(capitalClass: CapitalClass): boolean {
  return !["equity", "property", "cash", "derivative"].includes(capitalClass);
}

/** The indices of government bonds that are charged as unrated: more often a rating left out than one that is lacking. */
export function unratedGovernments({ assets }: Portfolio, classes: readonly CapitalClass[]): number[] {
  return [...assets.keys()].filter((i) => {
    const { sector, rating, marketValue } = assets[i];
    return sector === "Government" && !rating && marketValue > 0 && isDebt(classes[i]) && classes[i] !== "exempt";
  });
}
