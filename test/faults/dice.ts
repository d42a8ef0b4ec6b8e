import { createHash } from 'node:crypto';

/** Random choices that depend on `key` alone, and so not on what other buyers did first. */
export function diceFor(...key) {
  let throws = 0;
  const next = () =>
    createHash('sha256').update(`${key.join()} ${throws++}`).digest().readUInt32BE() / 2 ** 32;
  return {
    chance: (share) => next() < share,
    below: (limit) => Math.floor(next() * limit),
    /** One of the rows by their `share`, or none if the shares leave room. */
    pick(rows) {
      let left = next();
      return rows.find(({ share }) => (left -= share) < 0);
    },
  };
}
