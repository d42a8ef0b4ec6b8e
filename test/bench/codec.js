import {
  decodeNvp,
  encodeNvp,
} from '../../packages/server/dist/core/gateway/payflow/client/index.js';
import { alternate, median, ms, timed, times } from './figures.js';

/** Numbered from 1000, so that ten times the fields are ten times the bytes. */
const lines = (count) =>
  Object.fromEntries(
    Array.from({ length: count }, (_, index) => [`L_NAME${1000 + index}`, 'Crème & Co=1']),
  );
const oneValue = (count) => ({ RESULT: '0', NOTE: 'é&A='.repeat(count) });

const INPUTS = [
  ['10 times the fields', lines, 200],
  ['a value 10 times as long', oneValue, 2000],
];

export async function measure() {
  const rows = [];
  for (const [name, make, size] of INPUTS) {
    const contenders = [make(size * 10), make(size)].map(
      (fields) => () =>
        timed(() => {
          for (let run = 0; run < 20; run += 1) decodeNvp(encodeNvp(fields));
        }),
    );
    await alternate(10, contenders);
    const [large, small] = (await alternate(50, contenders)).map((rounds) => median(rounds) / 20);
    rows.push([
      `Encode and decode ${name}`,
      ms(large),
      ms(small),
      times(large, small),
      'At most 12×',
    ]);
  }
  return rows;
}
