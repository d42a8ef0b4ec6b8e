import { readFileSync, readdirSync } from 'node:fs';
import { describe, expect, it } from 'vitest';

const FOLDER = new URL('../packages/widget/src/locales/', import.meta.url);
const LABELS = ['checkout', 'pay', 'buy', 'donate', 'subscribe', 'paypal'];

const read = (file) => JSON.parse(readFileSync(new URL(file, FOLDER), 'utf8'));
const textsOf = (translation) => Object.assign({}, ...Object.values(translation));
const placeholdersOf = (translation) =>
  Object.entries(translation).flatMap(([section, texts]) =>
    Object.entries(texts).map(([key, text]) => [section, key, text.match(/{\w*}?|}/g)?.sort()]),
  );

const files = readdirSync(FOLDER);
const english = read('en.json');

describe.each(files)('%s', (file) => {
  const translation = read(file);
  const texts = textsOf(translation);

  it("has English's keys and placeholders, and no empty text", () => {
    expect(placeholdersOf(translation)).toEqual(placeholdersOf(english));
    for (const text of Object.values(texts)) expect(text).toMatch(/^\S(.*\S)?$/);
  });

  it('has short labels with one place for the logo', () => {
    for (const key of LABELS) {
      expect(texts[key].split('PayPal'), key).toHaveLength(2);
      expect(texts[key].length, key).toBeLessThanOrEqual(24);
    }
  });

  it('says "You were not charged" wherever English does, and nowhere else', () => {
    const saying = (all) => Object.keys(all).filter((key) => all[key].includes(all.notCharged));
    expect(saying(texts)).toEqual(saying(textsOf(english)));
  });
});

it('the docs name every language and every key', () => {
  const page = readFileSync(new URL('../docs/reference/appearance.md', import.meta.url), 'utf8');
  const names = [
    ...files.map((file) => file.replace('.json', '')),
    ...Object.keys(textsOf(english)),
  ];
  expect(names.filter((name) => !page.includes(`\`${name}\``))).toEqual([]);
});
