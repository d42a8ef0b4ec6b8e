import { exec } from 'node:child_process';
import { mkdtemp, realpath, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const checkout = fileURLToPath(new URL('../..', import.meta.url));

/** The environment of a user's own terminal, in which nothing leads back to this checkout. */
export const userEnvironment = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^(path|node_env|node_path|git_.*)$/i.test(name),
    ),
  ),
  PATH: process.env.PATH.split(delimiter)
    .filter((folder) => !folder.endsWith(join('node_modules', '.bin')))
    .join(delimiter),
  // As variables, these also reach the install that npm runs inside a git dependency.
  npm_config_prefer_offline: 'true',
  npm_config_audit: 'false',
  npm_config_fund: 'false',
};

/** Runs a command line and returns what it printed. A failure carries all of its output. */
export function run(command, cwd) {
  return new Promise((resolve, reject) => {
    exec(command, { cwd, env: userEnvironment }, (error, stdout) => {
      if (error) reject(new Error(`${error.message}\n${stdout}`));
      else resolve(stdout);
    });
  });
}

export async function temporaryFolder() {
  return realpath(await mkdtemp(join(tmpdir(), 'payflow-')));
}

export function removeFolder(folder) {
  return rm(folder, { recursive: true, force: true, maxRetries: 5 });
}
