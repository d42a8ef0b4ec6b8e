// Node 20 cannot run TypeScript, so Vite loads the fault run as it does the tests.
import { fileURLToPath } from 'node:url';
import { runnerImport } from 'vite';

await runnerImport(fileURLToPath(new URL('command.ts', import.meta.url)));
