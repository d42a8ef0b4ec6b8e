import { randomBytes } from 'node:crypto';
import { onPostgres } from './database.js';

/** Vitest's global set-up. It names the schemas that the workers keep, and drops them at the end. */
export function setup() {
  const prefix = (process.env.TEST_SCHEMA_PREFIX = `spare_${randomBytes(6).toString('hex')}`);
  return async () => {
    const { rows } = await onPostgres(
      `select nspname from pg_namespace where nspname like '${prefix}%'`,
    );
    for (const { nspname } of rows) await onPostgres(`drop schema ${nspname} cascade`);
  };
}
