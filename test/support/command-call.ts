import { AsyncLocalStorage } from 'node:async_hooks';
import { Console } from 'node:console';
import { Writable } from 'node:stream';
import { runProgram } from '../../packages/server/src/cli/program.js';

/** What the calling command has in place of parts of `process` and `console`. */
const own = new AsyncLocalStorage();
let shared;

/** Has a global answer each command with its own parts, and all other code as before. */
function divide(name) {
  const real = globalThis[name];
  const holderOf = (key) => {
    const parts = own.getStore()?.[name];
    return parts && key in parts ? parts : real;
  };
  globalThis[name] = new Proxy(real, {
    get: (_, key) => holderOf(key)[key],
    set: (_, key, value) => Reflect.set(holderOf(key), key, value),
  });
  return () => (globalThis[name] = real);
}

function enter(cwd) {
  if (!shared) {
    const home = process.cwd();
    process.chdir(cwd);
    // While it is enabled, the storage slows every promise.
    const undo = [
      divide('process'),
      divide('console'),
      () => process.chdir(home),
      () => own.disable(),
    ];
    shared = { cwd, undo, commands: 0 };
  }
  if (shared.cwd !== cwd) throw new Error('Commands that are called at once must share a folder');
  shared.commands += 1;
}

function leave() {
  if (--shared.commands > 0) return;
  for (const step of shared.undo) step();
  shared = undefined;
}

/**
 * Runs a command in this process, with only the given variables, for a small part of what a process
 * costs. Use `spawnCommand` for servers, signals, standard input and the usage errors that Commander
 * prints, and once for each command, since only that shows that it ends by itself.
 */
export async function callCommand(args, { cwd, env = {} }) {
  const output = { stdout: '', stderr: '' };
  const [stdout, stderr] = Object.keys(output).map(
    (name) =>
      new Writable({
        write(chunk, _encoding, done) {
          output[name] += chunk;
          done();
        },
      }),
  );
  const variables = Object.entries(env)
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => [name, String(value)]);
  const parts = {
    process: { env: Object.fromEntries(variables), stdout, stderr, exitCode: 0 },
    console: new Console(stdout, stderr),
  };
  enter(cwd);
  await own.run(parts, () => runProgram(args)).finally(leave);
  return { code: parts.process.exitCode, ...output };
}
