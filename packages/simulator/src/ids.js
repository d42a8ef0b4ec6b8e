import { randomInt } from 'node:crypto';
const ALPHABET = 'ABCDEFGHJKLMNPRSTUVWXY0123456789';
function randomId(length) {
    return Array.from({ length }, () => ALPHABET.charAt(randomInt(ALPHABET.length))).join('');
}
export const newToken = () => `EC-${randomId(17)}`;
export const newBaid = () => `B-${randomId(17)}`;
export const newProfileId = (prefix) => prefix + randomId(10);
export const newPnref = () => randomId(12);
export const newPpref = () => randomId(17);
export const newCorrelationId = () => randomId(13).toLowerCase();
