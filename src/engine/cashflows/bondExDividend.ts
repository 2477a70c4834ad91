import { calendarDate, dayOf, weekday, type Day } from "../market/dates";

/** Easter Sunday, from the age of the moon on 1 January in the Gregorian calendar. */
function easter(year: number): Day {
  const golden = (year % 19) + 1;
  const century = Math.floor(year / 100) + 1;
  const correction = Math.floor((8 * century + 5) / 25) - Math.floor((3 * century) / 4) + 7;
  let epact = (((11 * golden + 20 + correction) % 30) + 30) % 30;
  if (epact === 24 || (epact === 25 && golden > 11)) epact++;
  const fullMoon = dayOf(year, 3, 1) + (epact > 23 ? 73 : 43) - epact;
  return fullMoon + 7 - ((weekday(fullMoon) + 1) % 7);
}

const mondayFrom = (date: Day): Day => date + ((7 - weekday(date)) % 7);
const weekdayFrom = (date: Day): Day => (weekday(date) > 4 ? mondayFrom(date) : date);

/** The regular bank holidays of England. Those proclaimed for one year only are not known. */
export function bankHolidays(year: number): Day[] {
  const christmas = weekdayFrom(dayOf(year, 12, 25));
  return [
    weekdayFrom(dayOf(year, 1, 1)),
    easter(year) - 2,
    easter(year) + 1,
    mondayFrom(dayOf(year, 5, 1)),
    mondayFrom(dayOf(year, 5, 25)),
    mondayFrom(dayOf(year, 8, 25)),
    christmas,
    weekdayFrom(christmas + 1),
  ];
}

/** So many London business days before a gilt's coupon. A purchase that settles after it does not get the coupon. */
export function exDividendDate(couponDate: Day, businessDays: number): Day {
  const { year } = calendarDate(couponDate);
  const holidays = [...bankHolidays(year - 1), ...bankHolidays(year)];
  let date = couponDate;
  for (let left = businessDays; left > 0;) if (weekday(--date) < 5 && !holidays.includes(date)) left--;
  return date;
}
