import { cp } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { publint } from 'publint';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { checkout, removeFolder, run, temporaryFolder } from './commands.fixture.js';
import {
  buyInDemo,
  importInNode,
  installInto,
  installTimeout,
  typeErrors,
} from './consumer.fixture.js';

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

  test('resolves with types', async () => {
    expect(await typeErrors(project, entries)).toBe('');
  });

  test('takes a payment with npx payflow-checkout demo', async () => {
    expect(await buyInDemo(project)).toMatchObject({ status: 'paid', amount: '48.00' });
  });
});
