import { readPensions } from "../src/analyses/project/readPensions";
import { pensionSheets } from "../src/analyses/project/sample";
import { projectPensions } from "../src/engine/pensions/projection";
import { bookOfSheets } from "../src/samples/book";
import { settingsSheet } from "../src/samples/generator";
import { InputError, Problems } from "../src/workbook/problems";
import { plainProjection } from "./plainProjection";
import { timed } from "./timing";

export interface ProjectionTimings {
  readonly policies: number;
  /** From cells to checked policies. */
  readonly readSeconds: number;
  readonly seconds: number;
  /** The plain loop, which leaves out expenses and death benefits and so has less to do. */
  readonly peerSeconds: number;
}

/** Made-up pensions, most of them monthly and over a third with a spouse. Throws if the two projections differ. */
export function benchProjection(policies = 500_000): Promise<ProjectionTimings> {
  const book = bookOfSheets([settingsSheet({ Inflation: "3%" }), ...pensionSheets({ policies, linkedShare: 0.2 })]);
  const problems = new Problems();
  const [read, readSeconds] = timed(() => readPensions(book, problems));
  if (!read) throw new InputError(problems.list());
  const { pensions } = read;
  const [, seconds] = timed(() => projectPensions(pensions));
  const [plain, peerSeconds] = timed(() => plainProjection(pensions));
  const none = new Float64Array(read.ids.length);
  const { amounts } = projectPensions({
    ...pensions,
    policies: { ...pensions.policies, expense: none, deathBenefit: none },
  });
  const month = amounts.findIndex((amount, k) => Math.abs(amount - plain[k]) > 1e-9 * plain[0]);
  if (month >= 0)
    throw new Error(`In month ${month} the projection pays ${amounts[month]}, and the plain loop ${plain[month]}.`);
  return Promise.resolve({ policies, readSeconds, seconds, peerSeconds });
}
