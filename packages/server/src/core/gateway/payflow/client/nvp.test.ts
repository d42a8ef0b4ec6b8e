import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { decodeNvp, encodeNvp, PayflowRequestError } from './index.js';

const seeded = { seed: 4217, numRuns: 500 };
const decode = (text) => decodeNvp(Buffer.from(text));
const syntax = fc.constantFrom('&', '=', '[', ']', '[3]', 'A', '&AMT=1', ' ', '\n', 'à', '🍵');
const values = fc.oneof(fc.string({ unit: 'binary' }), fc.string({ unit: syntax }));

describe('encodeNvp', () => {
  it('tags every value with its UTF-8 length and escapes nothing', () => {
    const bytes = encodeNvp({ A: 'Crème 抹茶 🍵', B: 'a&b=c+d%', C: '', D: undefined });
    expect(Buffer.from(bytes).toString()).toBe('A[18]=Crème 抹茶 🍵&B[8]=a&b=c+d%&C[0]=');
  });

  it.each(['', 'A&B', 'A=B', 'A[1]', 'A B', '1A', 'É', 'A\n'])('refuses the name %j', (name) => {
    expect(() => encodeNvp({ [name]: 'x' })).toThrow(PayflowRequestError);
  });

  it('refuses a value that is not a string', () => {
    expect(() => encodeNvp({ AMT: 5 })).toThrow('AMT must be a string');
  });
});

describe('decodeNvp', () => {
  it.each([
    ['tagged beside untagged', 'A[5]=x&B=y&C=z', { A: 'x&B=y', C: 'z' }],
    ['plus and percent as themselves', 'A=1+1%20', { A: '1+1%20' }],
    ['an untagged equals sign', 'A=x=y&B=', { A: 'x=y', B: '' }],
    ['an untagged ampersand', 'A=Salt & Pepper&&Co&B=1', { A: 'Salt & Pepper&&Co', B: '1' }],
    ['the first of a repeated name', 'RESULT=12&A=x&RESULT=0', { RESULT: '12', A: 'x' }],
    ['a trailing ampersand', 'A=1&', { A: '1' }],
    ['a line end after a tagged value', 'A[2]=1 &\r\n', { A: '1 ' }],
    ['spaces around an untagged value', 'A= voilà &B=1\r\n', { A: 'voilà', B: '1' }],
    ['a preamble', '\uFEFF\r\nRESULT=0&A=1', { RESULT: '0', A: '1' }],
    ['an empty body', '', {}],
  ])('reads %s', (_, body, fields) => {
    expect(decode(body)).toEqual(fields);
  });

  it('falls back to Latin-1 value by value', () => {
    const bytes = Buffer.concat([Buffer.from('A[3]=Zoë', 'latin1'), Buffer.from('&B[4]=Zoë')]);
    expect(decodeNvp(bytes)).toEqual({ A: 'Zoë', B: 'Zoë' });
  });

  it('reads only its own part of a larger buffer', () => {
    expect(decodeNvp(Buffer.from('A=1&B=2&C=3').subarray(4, 7))).toEqual({ B: '2' });
  });

  it('treats names that objects inherit as ordinary fields', () => {
    expect(Object.entries(decode('__proto__=x&constructor=y'))).toEqual([
      ['__proto__', 'x'],
      ['constructor', 'y'],
    ]);
  });

  it.each(['A[4]=abc', `A[${'9'.repeat(400)}]=a`, 'A[2]=abc&B=1', 'A[5]=abc&NEXT=1', '<html>'])(
    'throws on the garbled body %#',
    (body) => expect(() => decode(body)).toThrow(SyntaxError),
  );

  // A quadratic reader would need minutes for each of these, and so hit the test's timeout.
  it.each(['&', '& ', ' ', '&a', 'a', '&a[1', '&B=1'])('copes with a megabyte of %j', (unit) => {
    expect(decode(`A=x${unit.repeat(2 ** 20 / unit.length)}.&Z=1`).Z).toBe('1');
  });

  it('reads back whatever was encoded', () => {
    const records = fc.dictionary(fc.stringMatching(/^[A-Za-z_]\w{0,12}$/), values);
    const property = fc.property(records, (fields) => {
      expect(Object.entries(decodeNvp(encodeNvp(fields)))).toEqual(Object.entries(fields));
    });
    fc.assert(property, seeded);
  });

  it('reads bodies that tag only the values that need it', () => {
    const property = fc.property(fc.array(values), (texts) => {
      const pairs = texts.map((text, n) =>
        /^[\w[\]+%]*$/.test(text) ? `F${n}=${text}` : `F${n}[${Buffer.byteLength(text)}]=${text}`,
      );
      expect(Object.values(decode(pairs.join('&')))).toEqual(texts);
    });
    fc.assert(property, seeded);
  });

  it('never returns part of a tagged value', () => {
    const property = fc.property(values, fc.nat(), (text, cut) => {
      const bytes = encodeNvp({ A: `${text}.` });
      const lost = 1 + (cut % Buffer.byteLength(`${text}.`));
      expect(() => decodeNvp(bytes.subarray(0, -lost))).toThrow('length tag of A');
    });
    fc.assert(property, seeded);
  });
});
