import { readFileSync } from 'node:fs';

export const ROOT = new URL('../../', import.meta.url);

export const readPage = (page) => readFileSync(new URL(page, ROOT), 'utf8');

/** The one code block of a page that is in `language` and holds `text`. */
export function exampleIn(page, language, text) {
  const blocks = [...readPage(page).matchAll(/^```(\w+)\n(.*?)^```$/gms)].filter(
    ([, name, code]) => name === language && code.includes(text),
  );
  if (blocks.length !== 1)
    throw new Error(`${page} has ${blocks.length} ${language} examples with "${text}", not one`);
  return blocks[0][2];
}
