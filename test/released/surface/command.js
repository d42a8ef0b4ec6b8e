import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { promisify } from 'node:util';

const binOf = (root) => join(root, 'packages/server/bin/payflow-checkout.js');

/** A command with its flags, and then its subcommands with theirs, as `--help` lists them. */
async function readHelp(root, words) {
  const { stdout } = await promisify(execFile)(process.execPath, [binOf(root), ...words, '--help']);
  const command = ['payflow-checkout', ...words].join(' ');
  const flags = [...stdout.matchAll(/^ {2}(?:(-\w), )?(--[\w-]+)( <)?/gm)].flatMap(
    ([, short, long, value]) =>
      [short, long].filter(Boolean).map((flag) => `${command} ${flag}${value ? ' VALUE' : ''}`),
  );
  const found = { commands: [command], flags };
  const [usage] = stdout.split('\n');
  if (!usage.endsWith('[command]')) return found;
  for (const [, word] of stdout.matchAll(/^ {2}(?!payflow-checkout)([a-z][\w-]*)/gm)) {
    const below = await readHelp(root, [...words, word]);
    found.commands.push(...below.commands);
    found.flags.push(...below.flags);
  }
  return found;
}

/** The variables that only `serve` reads, each seen by its effect. */
async function readServeVariables(root, folder) {
  mkdirSync(join(folder, 'pages'));
  writeFileSync(join(folder, 'pages/shop.txt'), 'Shop');
  const child = spawn(process.execPath, [binOf(root), 'serve'], {
    cwd: folder,
    stdio: ['ignore', 'ignore', 'pipe'],
    env: {
      PAYFLOW_ENV: 'simulator',
      PAYFLOW_PUBLIC_URL: 'http://localhost',
      PAYFLOW_PAGES: 'pages',
      HOST: 'localhost',
      PORT: '0',
    },
  });
  const ended = once(child, 'exit');
  try {
    for await (const line of createInterface(child.stderr)) {
      const [address] = /(?<=Listening on )http:\S+/.exec(line) ?? [];
      if (!address) continue;
      const effects = {
        HOST: new URL(address).hostname === 'localhost',
        PORT: new URL(address).port !== '3000',
        PAYFLOW_PAGES: (await fetch(`${address}/shop.txt`)).ok,
      };
      return Object.keys(effects).filter((name) => effects[name]);
    }
    return [];
  } finally {
    child.kill('SIGKILL');
    await ended;
  }
}

export async function readCommand(root, folder) {
  return {
    ...(await readHelp(root, [])),
    'variables of serve': await readServeVariables(root, folder),
  };
}
