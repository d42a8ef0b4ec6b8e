import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { userEnvironment } from './commands.fixture.js';

/** Starts a command line that runs the demo, and waits until it prints the shop's address. */
export async function startDemo(command, cwd, variables = {}) {
  const onWindows = process.platform === 'win32';
  const env = { ...userEnvironment, ...variables };
  // In a process group of its own, so that stopping it reaches past the shell and npx.
  const child = spawn(command, { cwd, env, shell: true, detached: !onWindows });
  const closed = once(child, 'close');

  let output = '';
  child.stderr.on('data', (text) => (output += text));
  const url = await new Promise((resolve, reject) => {
    child.stdout.on('data', (text) => {
      output += text;
      const address = /open at (\S+)\n/.exec(output)?.[1];
      if (address) resolve(address);
    });
    closed.then(([code]) => reject(new Error(`The demo ended with ${code}: ${output}`)), reject);
  });

  async function stop() {
    if (onWindows) spawnSync('taskkill', ['/pid', String(child.pid), '/t', '/f']);
    else process.kill(-child.pid, 'SIGTERM');
    await closed;
  }
  const printed = (name) => new RegExp(`${name} +(\\S+)`).exec(output)?.[1];
  return { url, backendUrl: printed('Backend'), simulatorUrl: printed('Simulator'), stop };
}
