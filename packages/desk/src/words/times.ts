import { dateIn } from '../rules/days.js';
import { locale } from './formats.js';

let shopZone: string | undefined;

/** The frame sets it from the session, before it shows any screen. */
export function setShopZone(zone: string | undefined): void {
  shopZone = zone;
}

export const timeZone = (): string => shopZone ?? Intl.DateTimeFormat().resolvedOptions().timeZone;

export const zoneNote = (): string =>
  `Days and times are in ${timeZone().replaceAll('_', ' ')}, ${shopZone ? 'the shop’s' : 'this browser’s'} time zone.`;

export const moment = (time: string | number): string =>
  new Date(time).toLocaleString(locale, {
    dateStyle: 'medium',
    timeStyle: 'short',
    timeZone: timeZone(),
  });

/** A date with no time names the same day everywhere. The current year is left out. */
export function day(time: string): string {
  const date = time.includes('T') ? dateIn(timeZone(), Date.parse(time)) : time;
  const isThisYear = date.slice(0, 4) === dateIn(timeZone(), Date.now()).slice(0, 4);
  return new Date(date).toLocaleDateString(locale, {
    day: 'numeric',
    month: 'short',
    year: isThisYear ? undefined : 'numeric',
    timeZone: 'UTC',
  });
}
