import { calendarDate, dayOf, daysInMonth, isLeapYear, type CalendarDate, type Day } from "../market/dates";

export const DAY_COUNTS = ["ACT/ACT", "30/360", "30E/360", "ACT/360", "ACT/365"] as const;
export type DayCount = (typeof DAY_COUNTS)[number];

const endsFebruary = ({ year, month, day }: CalendarDate): boolean => month === 2 && day === daysInMonth(year, 2);

/** Days between two dates with 30 to a month: by the European rule, or by the US one as Excel applies it. */
function days360(start: Day, end: Day, european: boolean): number {
  const [from, to] = [calendarDate(start), calendarDate(end)];
  let [first, last] = [Math.min(from.day, 30), to.day];
  if (last === 31 && (european || first === 30)) last = 30;
  if (!european && endsFebruary(from)) [first, last] = [30, endsFebruary(to) ? 30 : last];
  return 360 * (to.year - from.year) + 30 * (to.month - from.month) + last - first;
}

/** Up to a year apart, 366 if a leap day is touched; further apart, the mean length of the calendar years spanned. */
function actualYearLength(start: Day, end: Day): number {
  const [from, to] = [calendarDate(start), calendarDate(end)];
  const years = to.year - from.year + 1;
  if (years === 1 || end > dayOf(from.year + 1, from.month, from.day)) {
    return (dayOf(to.year + 1, 1, 1) - dayOf(from.year, 1, 1)) / years;
  }
  const touches = (year: number): boolean =>
    isLeapYear(year) && start <= dayOf(year, 2, 29) && dayOf(year, 2, 29) <= end;
  return touches(from.year) || touches(to.year) ? 366 : 365;
}

/** The years from `start` to a later `end`, as Excel's YEARFRAC counts them. */
export function yearFraction(start: Day, end: Day, dayCount: DayCount): number {
  switch (dayCount) {
    case "30/360":
    case "30E/360":
      return days360(start, end, dayCount === "30E/360") / 360;
    case "ACT/360":
      return (end - start) / 360;
    case "ACT/365":
      return (end - start) / 365;
    case "ACT/ACT":
      return (end - start) / actualYearLength(start, end);
  }
}
