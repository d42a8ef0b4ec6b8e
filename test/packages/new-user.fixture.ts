import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp } from 'node:fs/promises';
import { delimiter, dirname, join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { userEnvironment } from './commands.fixture.js';

/** A terminal in an empty folder of a project, on the given `node`, with none of our settings. */
export async function openTerminal(project, node, variables = {}) {
  const cwd = await mkdtemp(join(project, 'shop-'));
  const env = {
    ...Object.fromEntries(
      Object.entries(userEnvironment).filter(
        ([name]) => !/^(PAYFLOW_.*|DATABASE_URL|HOST|PORT)$/.test(name),
      ),
    ),
    PATH: dirname(node) + delimiter + userEnvironment.PATH,
    // If the install lacks the command, npx must fail, and not fetch a package of that name.
    npm_config_yes: 'false',
    ...variables,
  };

  /** Starts a command line, and stops it after the test if it still runs. */
  function start(command) {
    // In a process group of its own, so that stopping it reaches past the shell and npx.
    const child = spawn(command, { cwd, env, shell: true, detached: true });
    const running = { output: '', isOver: false };
    for (const stream of [child.stdout, child.stderr])
      stream.on('data', (text) => (running.output += text));
    const closed = once(child, 'close').finally(() => (running.isOver = true));
    onTestFinished(() => {
      if (!running.isOver) process.kill(-child.pid, 'SIGKILL');
      return closed;
    });

    /** Resolves with what `look` finds, once it finds something. Fails if the command ends first. */
    async function until(look) {
      let found;
      const isDone = async () => Boolean((found = await look(running.output))) || running.isOver;
      await expect.poll(isDone, { timeout: 60_000, interval: 100 }).toBe(true);
      if (!found) throw new Error(`"${command}" ended:\n${running.output}`);
      return found;
    }
    return { running, closed, until };
  }

  async function run(command) {
    const { running, closed } = start(command);
    const [code] = await closed;
    expect(code, `${command}\n${running.output}`).toBe(0);
    return running.output;
  }

  return { cwd, start, run };
}

/** Presses the page's button, and then the one with this name in PayPal's popup. */
export async function payInPopup(page, name, button = page.locator('[part=button]')) {
  const [paypal] = await Promise.all([page.context().waitForEvent('page'), button.click()]);
  await paypal
    .getByRole('button', { name })
    .click({ noWaitAfter: true })
    .catch((error) => {
      // A popup can be done and gone before the click is acknowledged.
      if (!paypal.isClosed()) throw error;
    });
}

/** Opens a page, pays in PayPal's popup, and resolves with the checkout in `payflow-success`. */
export async function payOnPage(browser, url) {
  const context = await browser.newContext();
  onTestFinished(() => context.close());
  const page = await context.newPage();
  await page.goto(url);
  await page.evaluate(() =>
    document.addEventListener('payflow-success', ({ detail }) => (window.paid = detail.checkout)),
  );
  await payInPopup(page, 'Pay Now');
  return (await page.waitForFunction(() => window.paid)).jsonValue();
}
