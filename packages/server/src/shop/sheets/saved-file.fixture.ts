import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';

/** Writes a file in a folder of its own, which goes when the test ends. */
export function saved(content, name = 'catalog.csv') {
  const folder = mkdtempSync(join(tmpdir(), 'payflow-files-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}
