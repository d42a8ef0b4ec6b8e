import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { publint } from 'publint';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { removeFolder, temporaryFolder } from './commands.fixture.js';
import {
  buyInDemo,
  importInNode,
  installInto,
  installTimeout,
  pack,
  typeErrors,
} from './consumer.fixture.js';

const workspaces = {
  widget: { '@payflow-checkout/widget': 'PayflowCheckout' },
  server: {
    '@payflow-checkout/server': 'createPayflowCheckout',
    '@payflow-checkout/server/payflow': 'PayflowClient',
    '@payflow-checkout/server/simulator': 'startSimulator',
  },
};

describe.each(Object.entries(workspaces))('the packed %s', (workspace, entries) => {
  let scratch, project, tarball, files;

  beforeAll(async () => {
    scratch = await temporaryFolder();
    project = join(scratch, 'project');
    ({ tarball, files } = await pack(workspace, scratch));
    await installInto(project, tarball);
  }, installTimeout);

  afterAll(() => removeFolder(scratch));

  test('holds its licence and no tests', () => {
    expect(files).toContain('LICENSE');
    expect(files.filter((path) => /\.(test|fixture)\./.test(path))).toEqual([]);
  });

  test('passes publint', async () => {
    const { buffer } = new Uint8Array(await readFile(tarball));
    const { messages } = await publint({ pack: { tarball: buffer }, level: 'warning' });
    expect(messages).toEqual([]);
  });

  test('imports in plain Node, by every entry point', async () => {
    const imported = await importInNode(project, entries);
    expect(Object.values(imported)).toEqual(Object.keys(entries).map(() => 'function'));
  });

  test('resolves with types', async () => {
    expect(await typeErrors(project, entries)).toBe('');
  });

  if (workspace === 'server') {
    test('takes a payment with npx payflow-checkout demo', async () => {
      expect(await buyInDemo(project)).toMatchObject({ status: 'paid', amount: '48.00' });
    });
  }
});
