import { cp, readFile, writeFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { publint } from 'publint';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { launchBrowser } from '../support/browser.js';
import { freePort } from '../support/command.js';
import { exampleIn } from '../support/manual.js';
import { startWebhook } from '../support/webhook.js';
import { checkout, removeFolder, run, temporaryFolder } from './commands.fixture.js';
import {
  buyInDemo,
  importInNode,
  installInto,
  installTimeout,
  typeErrors,
} from './consumer.fixture.js';
import { openTerminal, payOnPage } from './new-user.fixture.js';

/** The path of a Node 24 binary. `.ci/run` fetches one. */
const node24 = process.env.TEST_NODE_24;

const entries = {
  'payflow-checkout/widget': 'PayflowCheckout',
  'payflow-checkout/server': 'createPayflowCheckout',
  'payflow-checkout/server/payflow': 'PayflowClient',
  'payflow-checkout/server/simulator': 'startSimulator',
};

/** Commits the working files to a new repository, so that uncommitted changes are tested too. */
async function snapshot(repository) {
  const leftOut = /^(\.git|node_modules|dist|\.env|.*\.db(-.*)?)$/;
  const filter = (path) => path === checkout || !leftOut.test(basename(path));
  await cp(checkout, repository, { recursive: true, filter });
  const author = '-c user.name=Test -c user.email=test@example.com -c commit.gpgsign=false';
  await run(`git init -q && git add . && git ${author} commit -q -m Snapshot`, repository);
}

describe('an install from the git URL', () => {
  let scratch, project;

  beforeAll(async () => {
    scratch = await temporaryFolder();
    project = join(scratch, 'project');
    const repository = join(scratch, 'repository');
    await snapshot(repository);
    await installInto(project, `git+${pathToFileURL(repository)}`);
  }, installTimeout);

  afterAll(() => removeFolder(scratch));

  test('passes publint', async () => {
    const pkgDir = join(project, 'node_modules', 'payflow-checkout');
    const { messages } = await publint({ pkgDir, pack: false, level: 'warning' });
    // The server's own manifest comes along only for its version, so its exports may be ignored.
    expect(messages.filter(({ code }) => code !== 'NESTED_PACKAGE_JSON_FIELD_IGNORED')).toEqual([]);
  });

  test('imports in plain Node', async () => {
    const imported = await importInNode(project, entries);
    expect(Object.values(imported)).toEqual(Object.keys(entries).map(() => 'function'));
  });

  test('resolves with types', { timeout: installTimeout }, async () => {
    expect(await typeErrors(project, entries)).toBe('');
  });

  test('takes a payment with npx payflow-checkout demo', async () => {
    expect(await buyInDemo(project)).toMatchObject({ status: 'paid', amount: '48.00' });
  });

  describe('a new user', { timeout: 180_000 }, () => {
    const [init, serve] = exampleIn('README.md', 'sh', 'payflow-checkout init').trim().split('\n');
    let browser;
    beforeAll(async () => {
      browser = await launchBrowser();
    });
    afterAll(() => browser?.close());

    async function sellAndRefund(node, version) {
      const terminal = await openTerminal(project, node, { PORT: await freePort() });
      expect(await terminal.run('npx --call "node --version"')).toContain(version);
      await terminal.run(init);
      const dotEnv = join(terminal.cwd, '.env');
      const settings = await readFile(dotEnv, 'utf8');
      const hook = await startWebhook(/^PAYFLOW_WEBHOOK_SECRET=(.+)/m.exec(settings)[1]);
      await writeFile(
        dotEnv,
        settings.replace('PAYFLOW_WEBHOOK_URL=', `$&${hook.settings.webhookUrl}`),
      );
      const [, address] = await terminal
        .start(serve)
        .until((output) => /pages are at (\S+)\n/.exec(output));

      const paid = await payOnPage(browser, address);
      expect(paid).toMatchObject({ status: 'paid', amount: '12.50', currency: 'USD' });
      const events = () => hook.received.map(({ type, data }) => [type, data.id, data.amount]);
      await expect.poll(events).toEqual([['checkout.paid', paid.id, '12.50']]);

      expect(await terminal.run(`npx payflow-checkout refund ${paid.id}`)).toContain('12.50');
      await expect.poll(events).toEqual([
        ['checkout.paid', paid.id, '12.50'],
        ['checkout.refunded', paid.id, '12.50'],
      ]);
    }

    test("sells with the README's commands, gets the webhook, and refunds", () =>
      sellAndRefund(process.execPath, process.version));

    test.skipIf(!node24)('does the same on Node 24', () => sellAndRefund(node24, 'v24.'));

    test("sells with the README's mounting example and snippet", async () => {
      const port = await freePort();
      const origin = `http://127.0.0.1:${port}`;
      const terminal = await openTerminal(project, process.execPath);
      await terminal.run(init);
      const program = exampleIn('README.md', 'js', 'payflow.router');
      const snippet = exampleIn('README.md', 'html', '<payflow-checkout');
      // The two addresses are all that is changed.
      await writeFile(join(terminal.cwd, 'shop.mjs'), program.replaceAll('3000', port));
      await writeFile(
        join(terminal.cwd, 'public/index.html'),
        snippet.replace('https://shop.example', origin),
      );
      const shop = terminal.start('node shop.mjs');
      await shop.until(() => fetch(origin).catch(() => undefined));
      expect(await payOnPage(browser, origin)).toMatchObject({ status: 'paid', amount: '25.00' });
      await shop.until((output) => output.includes('checkout.paid 25.00'));
    });
  });
});
