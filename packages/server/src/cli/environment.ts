import { existsSync, readFileSync } from 'node:fs';
import { parseEnv } from 'node:util';
import { decodeTextFile } from '../core/text-file.js';

export type Environment = Record<string, string | undefined>;

function readDotEnv(): Environment {
  if (!existsSync('.env')) {
    // Notepad adds ".txt" to the name, and Explorer hides it.
    if (existsSync('.env.txt')) throw new Error('Rename .env.txt to .env');
    return {};
  }
  try {
    const text = decodeTextFile(readFileSync('.env'));
    // Node 20's parser takes an indented line, or one of spaces alone, for part of the next name.
    return parseEnv(text.replace(/^[ \t]+/gm, '').replace(/^(\w+)[ \t]*=[ \t]*/gm, '$1='));
  } catch (error) {
    throw new Error(`.env: ${(error as Error).message}`, { cause: error });
  }
}

/** Returns the variables of `.env` in the working folder, overridden by those of the process. */
export function readEnvironment(): Environment {
  return { ...readDotEnv(), ...process.env };
}
