import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));

/**
 * Runs a program in the repository's root, showing its output.
 * @param {string} program
 * @param {string[]} args
 * @param {import('node:child_process').SpawnSyncOptions} [options]
 * @returns {boolean} whether it succeeded
 */
export function run(program, args, options = {}) {
  return spawnSync(program, args, { cwd: root, stdio: 'inherit', ...options }).status === 0;
}

/**
 * Runs npm.
 * @param {string} args plain words, which no shell needs quoted
 * @param {Record<string, string>} [variables] added to the environment
 * @returns {boolean} whether it succeeded
 */
export function npm(args, variables = {}) {
  // On Windows npm is a batch file, which only a shell can start.
  return run(`npm ${args}`, [], { shell: true, env: { ...process.env, ...variables } });
}

/**
 * Ends the script with a reason instead of a stack trace.
 * @param {string} reason
 * @returns {never}
 */
export function fail(reason) {
  console.error(reason);
  process.exit(1);
}
