import { DAY, MINUTE, isoTime } from './time.js';

/** In every zone, a day begins on one of UTC's quarter hours. */
export const QUARTER_HOUR = 15 * MINUTE;

/** Intl takes some abbreviations and guesses: to it BST is Bangladesh, and EST has no summer time. */
const ABBREVIATION_OR_OFFSET = /^(?!UTC|GMT|[CEW]ET)[a-z]{3}$|^[^a-z]/i;

export function isTimeZone(timeZone: string): boolean {
  try {
    new Intl.DateTimeFormat('en', { timeZone });
    return !ABBREVIATION_OR_OFFSET.test(timeZone);
  } catch {
    return false;
  }
}

/** The days and the clocks of one time zone. A date is written like `2027-01-31`. */
export class Calendar {
  #format?: Intl.DateTimeFormat;

  constructor(readonly timeZone = 'UTC') {}

  /** Like `2027-01-31 16:05:00`. */
  dateAndTime(time: number): string {
    return isoTime(this.#clockAt(time)).slice(0, 19).replace('T', ' ');
  }

  date(time: number): string {
    return this.dateAndTime(time).slice(0, 10);
  }

  /** The zone's short name at that time, like `PST` or `GMT+5:45`. */
  abbreviation(time: number, locales = ['en']): string {
    const { timeZone } = this;
    if (timeZone === 'UTC') return timeZone;
    const format = new Intl.DateTimeFormat(locales, { timeZone, timeZoneName: 'short' });
    return (
      format.formatToParts(time).find(({ type }) => type === 'timeZoneName')?.value ?? timeZone
    );
  }

  /** The first moment of a date. An ISO time names its own zone, and stands for itself. */
  startOf(dateOrTime: string): number {
    const time = Date.parse(dateOrTime);
    return dateOrTime.includes('T') ? time : this.#whenClocksReach(time);
  }

  /** The first moment after a date or an ISO time. So one day ends just where the next starts. */
  endOf(dateOrTime: string): number {
    const time = Date.parse(dateOrTime);
    return dateOrTime.includes('T') ? time + 1 : this.#whenClocksReach(time + DAY);
  }

  /** What the zone's clocks show, as the time at which UTC's show the same. */
  #clockAt(time: number): number {
    if (this.timeZone === 'UTC') return time;
    this.#format ??= new Intl.DateTimeFormat('en', {
      timeZone: this.timeZone,
      hourCycle: 'h23',
      year: 'numeric',
      month: 'numeric',
      day: 'numeric',
      hour: 'numeric',
      minute: 'numeric',
      second: 'numeric',
    });
    const parts = this.#format.formatToParts(time);
    const read = (name: string): number => Number(parts.find(({ type }) => type === name)?.value);
    const date = [read('year'), read('month') - 1, read('day')] as const;
    return Date.UTC(...date, read('hour'), read('minute'), read('second'));
  }

  /**
   * Intl converts only from a moment to a clock, so this is a binary search. That also finds the
   * start of a day whose midnight is skipped or repeated for summer time.
   */
  #whenClocksReach(midnight: number): number {
    let [early, late] = [midnight - DAY, midnight + DAY];
    while (late - early > QUARTER_HOUR) {
      const middle = early + Math.floor((late - early) / QUARTER_HOUR / 2) * QUARTER_HOUR;
      if (this.#clockAt(middle) < midnight) early = middle;
      else late = middle;
    }
    return late;
  }
}
