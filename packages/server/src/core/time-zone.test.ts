import { describe, expect, it } from 'vitest';
import { timeZoneSchema } from './settings-schema.js';
import { Calendar } from './time-zone.js';
import { HOUR, isoTime } from './time.js';

describe('a day', () => {
  it.for([
    ['UTC', '2027-03-14', '2027-03-14T00:00', 24],
    ['America/Los_Angeles', '2027-03-14', '2027-03-14T08:00', 23],
    ['America/Los_Angeles', '2027-11-07', '2027-11-07T07:00', 25],
    ['Asia/Kolkata', '2027-01-01', '2026-12-31T18:30', 24],
    ['Asia/Kathmandu', '2027-01-01', '2026-12-31T18:15', 24],
    ['Pacific/Chatham', '2024-09-29', '2024-09-28T11:15', 23],
    ['Australia/Lord_Howe', '2024-10-06', '2024-10-05T13:30', 23.5],
    ['Pacific/Kiritimati', '2027-01-01', '2026-12-31T10:00', 24],
    // Midnight is skipped, the hour before it is repeated, and it is repeated itself.
    ['America/Santiago', '2024-09-08', '2024-09-08T04:00', 23],
    ['America/Santiago', '2024-04-06', '2024-04-06T03:00', 25],
    ['America/Havana', '2024-11-03', '2024-11-03T04:00', 25],
  ])('in %s on %s starts at %s UTC and has %d hours', ([zone, date, start, hours]) => {
    const calendar = new Calendar(zone);
    const [first, end] = [calendar.startOf(date), calendar.endOf(date)];
    expect([isoTime(first), (end - first) / HOUR]).toEqual([`${start}:00.000Z`, hours]);
    const isOnDate = (time) => calendar.date(time) === date;
    expect([first - 1, first, end - 1, end].map(isOnDate)).toEqual([false, true, true, false]);
  });

  it('can be the first or the last that a date can name', () => {
    const calendar = new Calendar('Asia/Tokyo');
    expect(calendar.startOf('0000-01-01')).toBeLessThan(0);
    expect(isoTime(calendar.endOf('9999-12-31'))).toBe('9999-12-31T15:00:00.000Z');
  });
});

it("takes a zone's name, and no abbreviation that Intl would misread", () => {
  const isTaken = (name) => timeZoneSchema.safeParse(name).success;
  const names = [...Intl.supportedValuesOf('timeZone').slice(0, 20), 'UTC', 'CET', 'Etc/GMT+8'];
  expect(names.filter(isTaken)).toEqual(names);
  expect(['BST', 'est', 'Los Angeles', 'Mars/Olympus', '+05:30', '', 8].filter(isTaken)).toEqual(
    [],
  );
});
