import { execFileSync, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { pipeline } from 'node:stream';
import { createServer } from 'node:tls';
import { describe, expect, it, onTestFinished } from 'vitest';
import { variableOf } from '../../packages/server/src/core/settings.js';
import { startSimulator } from '../../packages/simulator/src/index.js';
import { CATALOG } from '../support/backend.js';
import { buyerOf } from '../support/buyer.js';
import { emptyFolder, freePort, spawnCommand } from '../support/command.js';
import { LOGIN, OWNER, startMailServer } from '../support/mail-server.js';
import { stage } from '../support/stage.js';

// STARTTLS is not used on 127.0.0.1, and only Linux has the rest of loopback.
const CAN_RUN = process.platform === 'linux' && spawnSync('openssl', ['version']).status === 0;
const HOST = '127.0.0.2';

async function makeCertificate() {
  const cwd = await emptyFolder();
  const key = '-newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -keyout key.pem';
  const line = `req -x509 ${key} -subj /CN=test -addext subjectAltName=IP:${HOST} -out cert.pem`;
  execFileSync('openssl', line.split(' '), { cwd, stdio: 'pipe' });
  const read = (name) => readFileSync(join(cwd, name));
  return { cwd, tls: { key: read('key.pem'), cert: read('cert.pem') } };
}

/** The https address of a front for `address`. */
async function behindTls(address, tls) {
  const { hostname, port, pathname } = new URL(address);
  const front = createServer(tls, (socket) =>
    pipeline(socket, connect(port, hostname), socket, () => undefined),
  );
  await once(front.listen(0, HOST), 'listening');
  onTestFinished(() => void front.close());
  return `https://${HOST}:${front.address().port}${pathname}`;
}

describe.runIf(CAN_RUN)('over TLS', () => {
  it.for([
    ['smtps', true],
    ['STARTTLS', false],
  ])('`serve` takes a payment, and mails it by %s', async ([, secure]) => {
    const { cwd, tls } = await makeCertificate();
    const mail = await startMailServer(HOST, { ...tls, secure });
    const simulator = await startSimulator({ sendIpns: false });
    onTestFinished(() => simulator.close());
    const port = await freePort();
    const url = `http://127.0.0.1:${port}`;
    const settings = Object.entries({
      ...simulator.settings,
      ...mail.settings,
      gatewayUrl: await behindTls(simulator.settings.gatewayUrl, tls),
      publicUrl: url,
      catalog: CATALOG,
    }).map(([name, value]) => [variableOf(name), value]);
    const env = { ...Object.fromEntries(settings), PORT: port, NODE_EXTRA_CA_CERTS: 'cert.pem' };
    await spawnCommand(['serve'], { cwd, env }).printed(/Listening/);

    expect(await buyerOf({ url, simulator }).buy()).toMatchObject({ status: 'paid' });
    expect(simulator.exchanges().map(({ call }) => call)).toEqual(['set', 'get', 'do']);
    await expect.poll(() => mail.mails).toMatchObject([{ recipients: [OWNER], secure: true }]);
    expect(mail.logins).toEqual([LOGIN]);
  });

  it('a mail server whose certificate is not trusted gets no login and no mail', async () => {
    const { settings, logins, mails } = await startMailServer(HOST, (await makeCertificate()).tls);
    const { buyer, pass, payflow } = await stage({ ...settings, sweeping: false });
    await buyer.buy();
    await pass();
    const [{ deliveries }] = (await payflow.events.list({ type: 'checkout.paid' })).data;
    expect(deliveries.find(({ receiver }) => receiver === 'merchant_mail')).toMatchObject({
      status: 'pending',
      lastError: expect.stringContaining('certificate'),
    });
    expect([logins, mails]).toEqual([[], []]);
  });
});
