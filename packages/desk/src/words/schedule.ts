import type { Profile } from '../api/records.js';

const PERIODS: Record<Profile['period'], string> = {
  daily: 'every day',
  weekly: 'every week',
  biweekly: 'every two weeks',
  semimonthly: 'twice a month',
  four_weekly: 'every four weeks',
  monthly: 'every month',
  quarterly: 'every quarter',
  semiannual: 'twice a year',
  yearly: 'every year',
};

export function periodOf({ period, frequency = 1 }: Profile): string {
  return period === 'daily' && frequency > 1 ? `every ${frequency} days` : PERIODS[period];
}
