import { readFile } from 'node:fs/promises';
import { parseEnv } from 'node:util';

export type Environment = Record<string, string | undefined>;

/** The variables of `.env` in the working folder, if there is one, under those of the process. */
export async function readEnvironment(): Promise<Environment> {
  const text = await readFile('.env', 'utf8').catch((error: unknown) => {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return '';
    throw error;
  });
  return { ...parseEnv(text), ...process.env };
}
