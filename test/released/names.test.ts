import { execFile } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { beforeAll, describe, expect, it } from 'vitest';

const pathOf = (relative) => fileURLToPath(new URL(relative, import.meta.url));

let built;

// In a process of its own, where Node loads the built packages as it does for a user.
beforeAll(async () => {
  const args = [pathOf('surface/main.js'), pathOf('../..')];
  built = JSON.parse((await promisify(execFile)(process.execPath, args)).stdout);
});

describe.each(readdirSync(pathOf('names')))('of the names in %s', (file) => {
  const released = JSON.parse(readFileSync(pathOf(`names/${file}`), 'utf8'));

  it.each(Object.entries(released))('the build keeps all %s', (kind, names) => {
    expect(names).not.toEqual([]);
    const kept = new Set(built[kind]);
    expect(names.filter((name) => !kept.has(name))).toEqual([]);
  });
});
