import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';

const AXE = readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8');

const TAGS = ['wcag2a', 'wcag2aa', 'wcag21a', 'wcag21aa', 'wcag22aa', 'best-practice'];

/** Those rules under the tags that look at colours, which are all that a dark scheme changes. */
const COLOR_RULES = ['color-contrast', 'link-in-text-block'];

/** What axe finds in the page as it is, by these tags or rules. */
export async function violationsIn(page, runOnly = TAGS) {
  if (!(await page.evaluate(() => 'axe' in window))) await page.evaluate(AXE);
  return page.evaluate(async (runOnly) => {
    // With `preload`, axe would fetch the style sheets again.
    const options = { runOnly, resultTypes: ['violations'], preload: false };
    const { violations } = await window.axe.run(options);
    return violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`));
  }, runOnly);
}

/** What axe finds in the light scheme and in the dark one. */
export async function violationsInBothSchemes(page) {
  await page.emulateMedia({ colorScheme: 'light' });
  const light = await violationsIn(page);
  await page.emulateMedia({ colorScheme: 'dark' });
  const dark = await violationsIn(page, COLOR_RULES);
  return [...light, ...dark.map((violation) => `dark, ${violation}`)];
}
