import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream';
import { TLSSocket } from 'node:tls';
import { inspect } from 'node:util';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { createLog } from '../../packages/server/src/core/log.js';
import { openDatabase } from '../../packages/server/src/core/store/database.js';
import { createDatabase } from '../support/database.js';

const PASSWORD = 'never-to-be-shown';
const MANUAL = readFileSync(new URL('../../docs/reference/deployment.md', import.meta.url), 'utf8');
const TRUST = 'sslmode=verify-full&sslrootcert=FILE';
const ANY_NAME = 'uselibpqcompat=true&sslmode=verify-ca&sslrootcert=FILE';
const NO_CHECK = 'sslmode=no-verify';

let folder;
const file = (name) => join(folder, `${name}.pem`);

function makeCertificates() {
  folder = mkdtempSync(join(tmpdir(), 'payflow-tls-'));
  const openssl = (line) =>
    execFileSync('openssl', line.split(' '), { cwd: folder, stdio: 'pipe' });
  const here = 'subjectAltName=IP:127.0.0.1';
  openssl('ecparam -name prime256v1 -genkey -out key.pem');
  openssl('ecparam -name prime256v1 -genkey -out ca-key.pem');
  openssl('req -x509 -key ca-key.pem -subj /CN=ca -out ca.pem');
  openssl(`req -x509 -key key.pem -subj /CN=own -addext ${here} -out own.pem`);
  openssl('req -new -key key.pem -subj /CN=database -out request.pem');
  for (const [name, days, names] of [
    ['signed', 1, here],
    ['expired', 0, here],
    ['misnamed', 1, 'subjectAltName=DNS:elsewhere.test'],
  ]) {
    writeFileSync(file('names'), names);
    const signing = '-CA ca.pem -CAkey ca-key.pem -set_serial 1 -extfile names.pem';
    openssl(`x509 -req -in request.pem ${signing} -days ${days} -out ${name}.pem`);
  }
  writeFileSync(file('chain'), readFileSync(file('signed')) + readFileSync(file('ca'), 'utf8'));
}

function refusal(text) {
  const fields = Buffer.from(`SFATAL\0C28000\0M${text}\0\0`);
  const head = Buffer.from('E....');
  head.writeInt32BE(fields.length + 4, 1);
  return Buffer.concat([head, fields]);
}

/**
 * Stands before the test database as a host does, and takes only TLS with `certificate`, or with none
 * no TLS at all. Resolves with a function that opens the database with the given parameters.
 */
async function startHost(certificate) {
  const database = await createDatabase();
  onTestFinished(database.drop);
  const url = new URL(database.url);
  const target = { host: url.hostname, port: Number(url.port || 5432) };
  const server = createServer((socket) => {
    socket.on('error', () => undefined);
    socket.once('data', (first) => {
      const asksForTls = first.length === 8;
      if (asksForTls && !certificate) return void socket.end('N');
      if (!asksForTls && certificate) {
        return void socket.end(refusal('no pg_hba.conf entry for host "127.0.0.1", no encryption'));
      }
      const upstream = connect(target);
      (asksForTls ? socket : upstream).write(asksForTls ? 'S' : first);
      const [key, cert] = asksForTls ? ['key', certificate].map((n) => readFileSync(file(n))) : [];
      const client = asksForTls ? new TLSSocket(socket, { isServer: true, key, cert }) : socket;
      pipeline(client, upstream, client, () => upstream.destroy());
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  url.host = `127.0.0.1:${server.address().port}`;
  url.password ||= PASSWORD;
  const open = async (parameters, ca = 'ca') => {
    const address = `${url.href}&${parameters.replace('FILE', encodeURIComponent(file(ca)))}`;
    await (await openDatabase(address, createLog('silent'))).close();
  };
  return { open, password: url.password };
}

describe.runIf(process.env.TEST_ENGINE === 'postgres')('TLS to PostgreSQL', () => {
  beforeAll(makeCertificates);
  afterAll(() => rmSync(folder, { recursive: true }));

  it.each([
    ['a self-signed certificate', 'own', 'sslmode=require', [TRUST, NO_CHECK], 'own'],
    ['an unknown CA', 'signed', 'sslmode=require', [TRUST, NO_CHECK], 'ca'],
    ['an unknown CA that is sent along', 'chain', 'sslmode=require', [TRUST, NO_CHECK], 'ca'],
    ['a certificate for another name', 'misnamed', TRUST, [ANY_NAME], 'ca'],
    ['an expired certificate', 'expired', TRUST, [NO_CHECK], 'ca'],
    ['a server without TLS', undefined, 'sslmode=require', ['sslmode=disable'], 'ca'],
  ])('with %s, the error and the manual name cures that work', async (...row) => {
    const [, certificate, parameters, cures, ca] = row;
    const { open, password } = await startHost(certificate);
    const error = await open(parameters).catch((thrown) => thrown);
    expect(inspect(error, { depth: null })).not.toContain(password);
    for (const cure of cures) {
      expect(error.message).toContain(cure);
      expect(MANUAL).toContain(cure);
      await open(cure, ca);
    }
  });

  it('leads from no TLS to a checked certificate when the server demands TLS', async () => {
    const { open } = await startHost('signed');
    await expect(open('')).rejects.toThrow('add sslmode=verify-full to DATABASE_URL');
    await expect(open('sslmode=verify-full')).rejects.toThrow(TRUST);
    await open(TRUST);
  });

  it('refuses the wrong CA file, and names one that is missing', async () => {
    const { open } = await startHost('signed');
    await expect(open(TRUST, 'own')).rejects.toThrow(TRUST);
    await expect(open(ANY_NAME, 'own')).rejects.toThrow(TRUST);
    await expect(open(TRUST, 'missing')).rejects.toThrow(/missing\.pem.*sslrootcert/);
  });
});
