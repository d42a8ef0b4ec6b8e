import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';

const BIN = fileURLToPath(
  new URL('../../packages/server/bin/payflow-checkout.js', import.meta.url),
);

/** The built `payflow-checkout serve`. It takes a new port at each start, and has `url` while up. */
export class ServerProcess {
  url;
  /** What it printed each time that it ended by itself. */
  crashes = [];
  /** How often it logged each error, which is what explains a 5xx. */
  errors = {};
  #options;
  #child;
  #ended;

  constructor({ cwd, env }) {
    this.#options = { cwd, env: { ...env, HOST: '127.0.0.1', PORT: '0' } };
  }

  async start({ clockAheadMs = 0 } = {}) {
    const clock = `const { now } = Date; Date.now = () => now() + ${clockAheadMs};`;
    const preload = clockAheadMs ? ['--import', `data:text/javascript,${clock}`] : [];
    const child = spawn(process.execPath, [...preload, BIN, 'serve'], this.#options);
    const kill = () => child.kill('SIGKILL');
    process.once('exit', kill);
    let output = '';
    this.#child = child;
    this.#ended = once(child, 'close').then(([code]) => {
      process.off('exit', kill);
      this.url = undefined;
      if (!child.killed) this.crashes.push(output);
      return code;
    });
    for (const input of [child.stdout, child.stderr])
      createInterface({ input }).on('line', (line) => this.#noteError(line));
    this.url = await new Promise((resolve, reject) => {
      for (const stream of [child.stdout, child.stderr]) {
        stream.on('data', (chunk) => {
          output = (output + chunk).slice(-4000);
          const listening = /Listening on (\S+) /.exec(output);
          if (listening) resolve(listening[1]);
        });
      }
      this.#ended.then(() => reject(new Error(`The server did not start:\n${output}`)));
    });
  }

  #noteError(line) {
    // A kill can cut a line short, so it is not parsed.
    const cause = /"err":\{.*?"message":"(.*?)","/.exec(line)?.[1];
    if (cause) this.errors[cause] = (this.errors[cause] ?? 0) + 1;
  }

  /** Resolves with the exit code. */
  stop(signal) {
    this.url = undefined;
    this.#child?.kill(signal);
    return this.#ended;
  }
}
