import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { emptyFolder } from '../support/command.js';

// A path that is set is never skipped, even if it is wrong: CI relies on that.
export const NGINX =
  process.env.NGINX_PATH ||
  ['nginx', '/usr/sbin/nginx'].find((program) => spawnSync(program, ['-v']).status === 0);

const NEW_CERTIFICATE =
  'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -keyout privkey.pem ' +
  '-out fullchain.pem -subj /CN=shop -addext subjectAltName=IP:127.0.0.1';

/** Runs a site's configuration with only its ports and its certificate's folder changed. */
export async function startNginx(site, { port, serverPort }) {
  const folder = await emptyFolder();
  execFileSync('openssl', NEW_CERTIFICATE.split(' '), { cwd: folder, stdio: 'pipe' });
  const localSite = site
    .replace('listen 443', `listen 127.0.0.1:${port}`)
    .replace('127.0.0.1:3000', `127.0.0.1:${serverPort}`)
    .replaceAll('/etc/letsencrypt/live/pay.shop.example', folder);
  const temporaryPaths = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map(
    (name) => `${name}_temp_path ${name};`,
  );
  writeFileSync(
    join(folder, 'nginx.conf'),
    `daemon off; master_process off; pid nginx.pid; error_log stderr; events {}
    http { access_log off; ${temporaryPaths.join(' ')} ${localSite} }`,
  );

  const nginx = spawn(NGINX, ['-p', folder, '-c', 'nginx.conf'], {
    stdio: ['ignore', 'ignore', 'inherit'],
  });
  const ended = once(nginx, 'close');
  onTestFinished(() => nginx.kill('SIGKILL') && ended);
  await Promise.race([
    // nginx writes this file once it listens.
    expect.poll(() => existsSync(join(folder, 'nginx.pid'))).toBe(true),
    ended.then(([code]) => expect.fail(`nginx ended with code ${code}`)),
  ]);
  return { certificateFile: join(folder, 'fullchain.pem') };
}
