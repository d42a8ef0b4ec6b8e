import { randomInt } from 'node:crypto';

const ALPHABET = 'ABCDEFGHJKLMNPRSTUVWXY0123456789';

function randomId(length: number): string {
  return Array.from({ length }, () => ALPHABET.charAt(randomInt(ALPHABET.length))).join('');
}

export const newToken = (): string => `EC-${randomId(17)}`;
export const newBaid = (): string => `B-${randomId(17)}`;
export const newProfileId = (prefix: 'RT' | 'I-'): string => prefix + randomId(10);
export const newPnref = (): string => randomId(12);
export const newPpref = (): string => randomId(17);
export const newCaseId = (): string => `PP-D-${randomInt(1e9, 1e10)}`;
export const newCorrelationId = (): string => randomId(13).toLowerCase();
