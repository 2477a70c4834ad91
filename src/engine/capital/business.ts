import type { RuleSetName } from "../matching/rules";
import {
  basicScr,
  healthModule,
  lifeModule,
  marketModule,
  type Amounts,
  type Direction,
  type LifeRisk,
  type MarketRisk,
  type Module,
} from "./aggregation";
import type { InterestLosses } from "./marketRisk";

/** The charges of one part of a firm, before they are aggregated. */
export interface Business {
  readonly interest: InterestLosses | null;
  readonly market: Amounts<Exclude<MarketRisk, "interest">>;
  readonly life: Amounts<LifeRisk>;
  /** Health business that is like life. */
  readonly health: Amounts<LifeRisk>;
  readonly otherHealth: Amounts<"notLikeLife" | "catastrophe">;
  /** Modules known only as a whole. They get no diversification against the same module of another part. */
  readonly modules: Amounts<Module>;
}

export const NO_BUSINESS: Business = { interest: null, market: {}, life: {}, health: {}, otherHealth: {}, modules: {} };

function added<Risk extends string>(x: Amounts<Risk>, y: Amounts<Risk>): Amounts<Risk> {
  const risks = Object.keys({ ...x, ...y }) as Risk[];
  return Object.fromEntries(risks.map((risk) => [risk, (x[risk] ?? 0) + (y[risk] ?? 0)])) as Amounts<Risk>;
}

/** Two parts as one, in which a gain on interest in one offsets a loss in the other. */
export function pooled(x: Business, y: Business): Business {
  const loss = (direction: Direction): number => (x.interest?.[direction] ?? 0) + (y.interest?.[direction] ?? 0);
  return {
    interest: { up: loss("up"), down: loss("down") },
    market: added(x.market, y.market),
    life: added(x.life, y.life),
    health: added(x.health, y.health),
    otherHealth: added(x.otherHealth, y.otherHealth),
    modules: added(x.modules, y.modules),
  };
}

export function worseDirection({ interest }: Business): Direction {
  return interest && interest.up > interest.down ? "up" : "down";
}

export interface Aggregate extends Readonly<Record<Module, number>> {
  readonly interest: number;
  readonly bscr: number;
}

/** `direction` is the interest shock that is the worse for the whole firm. */
export function aggregate(business: Business, rules: RuleSetName, direction: Direction): Aggregate {
  const { market, life, health, otherHealth, modules } = business;
  const interest = Math.max(0, business.interest?.[direction] ?? 0);
  const totals = {
    market: marketModule({ ...market, interest }, rules, direction) + (modules.market ?? 0),
    default: modules.default ?? 0,
    life: lifeModule(life) + (modules.life ?? 0),
    health:
      healthModule(otherHealth.notLikeLife ?? 0, lifeModule(health), otherHealth.catastrophe ?? 0) +
      (modules.health ?? 0),
    nonLife: modules.nonLife ?? 0,
  };
  return { ...totals, interest, bscr: basicScr(totals) };
}
