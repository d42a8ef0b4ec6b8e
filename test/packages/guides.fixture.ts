import { appendFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { freePort } from '../support/command.js';
import { exampleIn, readPage } from '../support/manual.js';
import { openTerminal } from './new-user.fixture.js';

export const wordsOn = async (page) =>
  (await page.locator('main').innerText()).replace(/\s+/g, ' ');

/** A merchant who has run `init` and reads a guide, and a buyer's tab. */
export async function followGuide(name, { project, gateway, browser }) {
  const guide = `docs/guides/${name}.md`;
  const example = (language, text) => exampleIn(guide, language, text);
  const terminal = await openTerminal(project, process.execPath, { PORT: await freePort() });
  await terminal.run(`npx payflow-checkout init --gateway ${gateway}`);
  const write = (path, text) => writeFile(join(terminal.cwd, path), text);
  const context = await browser.newContext({ locale: 'en-US' });
  onTestFinished(() => context.close());
  const page = await context.newPage();

  return {
    page,
    example,
    write,
    /** Saves the guide's settings, its page and the examples that `files` names, and starts the server. */
    async serve(files = {}) {
      await appendFile(join(terminal.cwd, '.env'), example('sh', 'PAYFLOW_SHOP_NAME='));
      if (readPage(guide).includes('```html'))
        await write('public/index.html', example('html', '<script'));
      for (const [path, which] of Object.entries(files)) await write(path, example(...which));
      const [, address] = await terminal
        .start('npx payflow-checkout serve')
        .until((output) => /pages are at (\S+)\n/.exec(output));
      return { address, run: terminal.run };
    },
    /** Resolves with the tab that a link opens. */
    async openLink(label) {
      const link = page.getByRole('link', { name: label });
      await link.waitFor();
      const [tab] = await Promise.all([context.waitForEvent('page'), link.click()]);
      await tab.waitForURL(/receipt$/);
      return tab;
    },
  };
}
