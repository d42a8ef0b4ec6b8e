export const DAY = 24 * 60 * 60 * 1000;

/** Every zone's day begins on a quarter of an hour. */
const STEP = 15 * 60 * 1000;

/** Returns the date in the zone, as `2027-01-31`. */
export function dateIn(timeZone: string, time: number): string {
  const parts = new Intl.DateTimeFormat('en', {
    timeZone,
    year: 'numeric',
    month: '2-digit',
    day: '2-digit',
  }).formatToParts(time);
  const part = (name: string): string => parts.find(({ type }) => type === name)?.value ?? '';
  return `${part('year').padStart(4, '0')}-${part('month')}-${part('day')}`;
}

/**
 * Returns when a day begins in the zone, as an ISO time, or nothing if `date` is no date. It searches,
 * because a change to summer time can skip midnight.
 */
export function startOfDay(timeZone: string, date = '', daysLater = 0): string | undefined {
  const utc = Date.parse(`${date}T00:00Z`) + daysLater * DAY;
  if (Number.isNaN(utc)) return undefined;
  const wanted = dateIn('UTC', utc);
  let [before, after] = [(utc - DAY) / STEP, (utc + DAY) / STEP];
  while (after - before > 1) {
    const middle = Math.floor((before + after) / 2);
    if (dateIn(timeZone, middle * STEP) < wanted) before = middle;
    else after = middle;
  }
  return new Date(after * STEP).toISOString();
}

export type Period = Record<'from' | 'to', string>;

/** Returns the export's usual periods, as seen from today's date. */
export function periodsAround(
  today: string,
): Record<'Last month' | 'This month' | 'This year' | 'Last year', Period> {
  const [year, month] = [Number(today.slice(0, 4)), Number(today.slice(5, 7)) - 1];
  const months = (first: number, last: number): Period => ({
    from: dateIn('UTC', Date.UTC(year, first, 1)),
    to: dateIn('UTC', Date.UTC(year, last + 1, 0)),
  });
  return {
    'Last month': months(month - 1, month - 1),
    'This month': months(month, month),
    'This year': months(0, 11),
    'Last year': months(-12, -1),
  };
}
