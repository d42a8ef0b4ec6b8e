import { readdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { variableOf } from '../../packages/server/src/core/settings.js';
import { startSimulator } from '../../packages/simulator/src/index.js';
import { CATALOG } from '../support/backend.js';
import { callCommand } from '../support/command-call.js';
import { emptyFolder, spawnCommand } from '../support/command.js';

async function account(capabilities, changes) {
  const simulator = await startSimulator({ capabilities });
  onTestFinished(() => simulator.close());
  const cwd = await emptyFolder();
  const settings = {
    ...simulator.settings,
    publicUrl: 'http://127.0.0.1:1',
    catalog: CATALOG,
    databaseUrl: `file:${join(cwd, 'shop.db')}`,
    ...changes,
  };
  const env = Object.fromEntries(
    Object.entries(settings).map(([name, value]) => [variableOf(name), value]),
  );
  return { simulator, cwd, env };
}

async function examine(place) {
  const { code, stdout, stderr } = await callCommand(['doctor'], place);
  expect(stderr).toBe('');
  return {
    output: stdout,
    failed: code === 1,
    findings: stdout.match(/^(FAIL|warn) {2}(?!Webhook).+?(?=:)/gm) ?? [],
  };
}

async function examineFiles(catalog, rates) {
  const files = await emptyFolder();
  await writeFile(join(files, 'catalog.csv'), catalog);
  await writeFile(join(files, 'rates.csv'), rates);
  const paths = { catalog: join(files, 'catalog.csv'), rates: join(files, 'rates.csv') };
  return examine(await account({}, { ...paths, files, currency: 'USD' }));
}

describe('doctor', () => {
  it('names the columns that are used and ignored, and the places with no rate', async () => {
    const { output, failed } = await examineFiles(
      'Type,SKU,Name,Regular price,Tags\nvariable,tee,Tee,,\nsimple,mug,Mug,12.50,new',
      'country,state,shipping\nUS,CA,5\nUK,,9',
    );
    expect(failed).toBe(false);
    expect(output).toContain('1 item, read as an export (WooCommerce). Skipped 1 row');
    expect(output).toContain('Catalogue columns used: Type, SKU, Name, Regular price\n');
    expect(output).toContain('Catalogue columns ignored: Tags\n');
    expect(output).toContain(
      'no rate in USD for any country but GB, US, or for the states of US that have no row',
    );
  });

  it('names every missing download, and a bad rate, in one run', async () => {
    const { output, findings } = await examineFiles(
      'sku,name,price,file\na,A,1,a.pdf\nb,B,1,b.pdf',
      'country,shipping\nNarnia,5',
    );
    expect(findings).toEqual(['FAIL  Catalogue', 'FAIL  Rates']);
    expect(output).toMatch(/row 2: file "a.pdf" is missing.*"b.pdf" in row 3/);
    expect(output).toContain('rates.csv row 2: country "Narnia" is unknown');
  });

  it('passes a full account with Set and Get alone, and makes no file', async () => {
    const scene = await account();
    expect(await examine(scene)).toMatchObject({ failed: false, findings: [] });
    expect(new Set(scene.simulator.exchanges().map(({ call }) => call))).toEqual(
      new Set(['set', 'get']),
    );
    expect(await readdir(scene.cwd)).toEqual([]);
  });

  it.each([
    [{ expressCheckout: false }, {}, 'FAIL  Express Checkout', 'PayPal Manager'],
    [{ lineItems: false }, {}, 'FAIL  Line items', 'PAYFLOW_LINE_ITEMS=false'],
    [{ lineItems: false }, { lineItems: 'false' }, 'warn  Line items', 'support'],
    [{ nonAscii: false }, {}, 'FAIL  Non-ASCII text', 'PAYFLOW_ASCII=true'],
    [{ nonAscii: false }, { ascii: 'true' }, 'warn  Non-ASCII text', 'PAYFLOW_ASCII'],
    [{ wholeCurrencies: false }, {}, 'FAIL  Whole-number currencies', 'another currency'],
    [{ billingAgreements: false }, {}, 'warn  Billing agreements', 'reference transactions'],
    [{ replay: false }, {}, 'FAIL  Replay of a request id', 'could run twice'],
    [{}, { password: 'not-the-password' }, 'FAIL  Credentials', 'PAYFLOW_PASSWORD'],
    [{}, { catalog: 'missing.csv' }, 'FAIL  Catalogue', 'PAYFLOW_CATALOG'],
    [{}, { databaseUrl: 'file:/no/such/folder/a.db' }, 'FAIL  Database', 'DATABASE_URL'],
    [{}, { publicUrl: 'shop' }, 'FAIL  Settings', 'PAYFLOW_PUBLIC_URL'],
  ])(
    'with %j and %j gives "%s" alone, and the cure',
    async (capabilities, settings, finding, cure) => {
      const scene = await account(capabilities, settings);
      const { output, findings, failed } = await examine(scene);
      expect([findings, failed]).toEqual([[finding], finding.startsWith('FAIL')]);
      expect(output).toContain(cure);
      expect(output).not.toContain(scene.env.PAYFLOW_PASSWORD);
    },
  );

  it.each(['104', '115'])('vouches for no login when the gateway answers %s', async (RESULT) => {
    const scene = await account();
    scene.simulator.script({ call: 'set', answer: { RESULT }, times: Infinity });
    const { output, findings } = await examine(scene);
    expect(findings).toEqual(['FAIL  Gateway']);
    expect(output).not.toContain('Credentials');
  });

  it('passes an account without Get once its own cure is applied', async () => {
    const scene = await account();
    scene.simulator.script({ call: 'get', answer: { RESULT: '3' }, times: Infinity });
    expect(await examine(scene)).toMatchObject({
      failed: true,
      output: expect.stringContaining('PAYFLOW_SKIP_GET=true'),
    });
    scene.env.PAYFLOW_SKIP_GET = 'true';
    expect(await examine(scene)).toMatchObject({ failed: false });
  });

  it('warns of a proxy that the rate limit does not know of', async () => {
    const scene = await account({}, { publicUrl: 'https://127.0.0.1:1' });
    expect((await examine(scene)).findings).toEqual(['warn  Proxy']);
    scene.env.PAYFLOW_TRUST_PROXY = '1';
    expect((await examine(scene)).findings).toEqual([]);
  });
});

describe('doctor --full', () => {
  it('takes a payment through its life, and writes a transcript with no secret or person in it', async () => {
    const { simulator, cwd, env } = await account();
    const { printed, ended } = spawnCommand(['doctor', '--full'], { cwd, env });
    const [approvalUrl] = await printed(/http\S+useraction=commit/);
    await fetch(simulator.approve(approvalUrl));
    expect((await ended).code).toBe(0);
    expect(simulator.ledger().map(({ type }) => type)).toEqual([
      'authorization',
      'capture',
      'refund',
    ]);
    const transcript = await readFile(join(cwd, (await readdir(cwd))[0]), 'utf8');
    expect(transcript).toMatch(/> CAPTURECOMPLETE=Y.*< ORIGRESULT=0/s);
    expect(transcript).not.toMatch(/simulator-|buyer@|TESTBUYER|Main St|EC-/);
  });

  it('is refused when live', async () => {
    const { simulator, cwd, env } = await account();
    const https = simulator.url.replace('http', 'https');
    const urls = Object.fromEntries(
      ['PUBLIC', 'GATEWAY', 'PAYPAL', 'IPN'].map((name) => [`PAYFLOW_${name}_URL`, https]),
    );
    const { code, stdout } = await callCommand(['doctor', '--full'], {
      cwd,
      env: { ...env, ...urls, PAYFLOW_ENV: 'live' },
    });
    expect([code, stdout.includes('real money'), stdout.includes('Gateway')]).toEqual([
      1,
      true,
      false,
    ]);
  });
});
