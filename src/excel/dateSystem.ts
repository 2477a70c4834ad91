import { ask } from "./requests";

/** A date's serial number is this much smaller in a workbook that counts from 1904. */
export const DAYS_FROM_1900_TO_1904 = 1462;
const MILLENNIUM_FROM_1900 = 36526;

/** No released API gives this setting, so Excel is asked for a known date. */
export function usesDate1904(): Promise<boolean> {
  return ask(async (context) => {
    const millennium = context.workbook.functions.date(2000, 1, 1).load("value");
    await context.sync();
    return millennium.value === MILLENNIUM_FROM_1900 - DAYS_FROM_1900_TO_1904;
  });
}
