import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { CATALOG } from '../support/backend.js';
import { buyerOf } from '../support/buyer.js';
import { callCommand } from '../support/command-call.js';
import { emptyFolder, freePort, spawnCommand } from '../support/command.js';

async function payThrough(url, simulatorUrl) {
  const buyer = buyerOf({ url });
  const { id, redirectUrl } = await buyer.start();
  const approval = await fetch(`${simulatorUrl}/control/approve`, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify({ token: new URL(redirectUrl).searchParams.get('token') }),
  });
  await buyer.visit((await approval.json()).url);
  return buyer.view(id);
}

describe('serve', () => {
  it('stops at once and names every missing setting', async () => {
    const { code, stderr } = await spawnCommand(['serve'], {
      cwd: await emptyFolder(),
      env: { PAYFLOW_ENV: 'sandbox' },
    }).ended;
    expect(code).toBe(1);
    expect(stderr.match(/PAYFLOW_\w+/g)).toEqual([
      'PAYFLOW_PUBLIC_URL',
      'PAYFLOW_PARTNER',
      'PAYFLOW_VENDOR',
      'PAYFLOW_PASSWORD',
    ]);
  });

  it('takes a payment through `simulate`, with the settings that it prints as .env', async () => {
    const cwd = await emptyFolder();
    const simulator = spawnCommand(['simulate', '--port', '0'], { cwd });
    await simulator.printed(/PAYFLOW_PASSWORD=.*\n/);
    const port = await freePort();
    const url = `http://127.0.0.1:${port}/shop/payflow`;
    await writeFile(
      join(cwd, '.env'),
      `${simulator.output.stdout}PAYFLOW_PUBLIC_URL=${url}\nPORT=${port}\n`,
    );
    const server = spawnCommand(['serve'], { cwd, env: { PAYFLOW_CATALOG: CATALOG } });
    await server.printed(/Listening/);

    const [, simulatorUrl] = await simulator.printed(/PAYFLOW_PAYPAL_URL=(.*)/);
    expect(await payThrough(url, simulatorUrl)).toMatchObject({ status: 'paid' });
    expect((await fetch(`${url}/widget.js`)).headers.get('content-type')).toContain('javascript');
    server.child.kill('SIGTERM');
    expect((await server.ended).code).toBe(0);
  });

  it('opens the desk to the password that `init` wrote, and prints only its address', async () => {
    const [cwd, port] = [await emptyFolder(), await freePort()];
    await callCommand(['init', '--port', String(port)], { cwd });
    const [, password] = /DESK_PASSWORD=(.+)/.exec(await readFile(join(cwd, '.env'), 'utf8'));
    const server = spawnCommand(['serve'], { cwd, env: { PAYFLOW_LOG_LEVEL: 'debug' } });
    const [, desk] = await server.printed(/desk is at (.+)\n/);
    expect(desk).toBe(`http://127.0.0.1:${port}/payflow/desk`);
    const answer = await fetch(`${desk}/session`, {
      method: 'POST',
      headers: { origin: new URL(desk).origin },
      body: JSON.stringify({ password }),
    });
    expect(await answer.json()).toMatchObject({ shopName: 'My shop' });
    server.child.kill('SIGTERM');
    expect(JSON.stringify(await server.ended)).not.toContain(password);
  });

  it('has no desk without a password, and leaves that path to the pages', async () => {
    const [cwd, port] = [await emptyFolder(), await freePort()];
    const origin = `http://127.0.0.1:${port}`;
    await mkdir(join(cwd, 'public/desk'), { recursive: true });
    await writeFile(join(cwd, 'public/desk/index.html'), 'Oak desks');
    const env = {
      PAYFLOW_ENV: 'simulator',
      PAYFLOW_PUBLIC_URL: `${origin}/payflow`,
      PAYFLOW_PAGES: 'public',
      PORT: port,
    };
    const server = spawnCommand(['serve'], { cwd, env });
    await server.printed(/Your pages/);
    expect((await fetch(`${origin}/payflow/desk`)).status).toBe(404);
    expect(await (await fetch(`${origin}/desk`)).text()).toBe('Oak desks');
    expect(server.output.stderr).not.toContain('desk');
  });

  it('runs a simulator of its own when it is given none', async () => {
    const port = await freePort();
    const url = `http://127.0.0.1:${port}`;
    const env = {
      PAYFLOW_ENV: 'simulator',
      PAYFLOW_PUBLIC_URL: url,
      PAYFLOW_CATALOG: CATALOG,
      PORT: port,
    };
    await spawnCommand(['serve'], { cwd: await emptyFolder(), env }).printed(/Listening/);
    expect(await payThrough(url, `${url}/simulator`)).toMatchObject({ status: 'paid' });
  });
});
