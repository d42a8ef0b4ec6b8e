import { afterEach, describe, expect, it } from 'vitest';
import { day, moment, setShopZone, zoneNote } from '../words/times.js';
import { dateIn, periodsAround, startOfDay } from './days.js';

describe('a day', () => {
  it.each([
    ['America/Los_Angeles', '2027-01-01', 0, '2027-01-01T08:00:00.000Z'],
    ['America/Los_Angeles', '2027-03-14', 1, '2027-03-15T07:00:00.000Z'],
    ['Asia/Kathmandu', '2027-01-01', 0, '2026-12-31T18:15:00.000Z'],
    ['Pacific/Kiritimati', '2027-01-01', 0, '2026-12-31T10:00:00.000Z'],
    // Summer time skips this midnight.
    ['America/Havana', '2027-03-14', 0, '2027-03-14T05:00:00.000Z'],
    ['UTC', 'soon', 0, undefined],
    ['UTC', undefined, 1, undefined],
  ])('in %s, from %s and %i later, begins at %s', (zone, date, later, start) => {
    expect(startOfDay(zone, date, later)).toBe(start);
  });

  it('is still in the old year in Los Angeles when UTC is in the new', () => {
    const today = dateIn('America/Los_Angeles', Date.parse('2027-01-01T03:00Z'));
    expect(periodsAround(today)['This month']).toEqual({ from: '2026-12-01', to: '2026-12-31' });
    expect(periodsAround('2027-01-01')).toEqual({
      'Last month': { from: '2026-12-01', to: '2026-12-31' },
      'This month': { from: '2027-01-01', to: '2027-01-31' },
      'This year': { from: '2027-01-01', to: '2027-12-31' },
      'Last year': { from: '2026-01-01', to: '2026-12-31' },
    });
  });
});

describe('the desk', () => {
  afterEach(() => setShopZone(undefined));

  it('writes times in the shop’s zone, or else in the browser’s, and says which', () => {
    expect(zoneNote()).toContain('this browser’s time zone');
    setShopZone('America/Los_Angeles');
    expect(zoneNote()).toContain('America/Los Angeles, the shop’s time zone');
    expect(moment('2021-01-01T03:00:00Z')).toMatch(/31.*2020.*(19|7):00/);
    expect(day('2021-01-01T03:00:00Z')).toMatch(/31.*2020/);
    expect(day('2021-01-01')).toMatch(/Jan.*2021/);
  });
});
