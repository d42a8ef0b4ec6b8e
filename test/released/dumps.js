import { readFileSync } from 'node:fs';
import Sqlite from 'libsql';
import pg from 'pg';
import { onTestFinished } from 'vitest';
import { createDatabase } from '../support/database.js';

/** A dump, and what the release read from it and did next. */
export function readDump(format, engine) {
  const read = (type) =>
    readFileSync(new URL(`databases/${format}/${engine}.${type}`, import.meta.url), 'utf8');
  return { sql: read('sql'), released: JSON.parse(read('json')) };
}

export async function execute(url, sql) {
  if (url.startsWith('file:')) {
    const database = new Sqlite(url.slice('file:'.length));
    database.exec(sql);
    database.close();
  } else {
    const client = new pg.Client(url);
    await client.connect();
    await client.query(sql).finally(() => client.end());
  }
}

/** The URL of a database with this dump in it, which is dropped after the test. */
export async function restore(engine, sql) {
  const { url, drop } = await createDatabase(engine);
  onTestFinished(drop);
  await execute(url, sql);
  return url;
}

/** Which call a request is, and what it acts on. */
const subjectOf = (call, { ACTION, TOKEN, ORIGID, BAID, ORIGPROFILEID, id }) =>
  [call, ACTION, TOKEN, ORIGID, BAID, ORIGPROFILEID, id].join();

/** A new simulator knows none of the old ids, so it gives the answers that the release was given. */
export function answerAsRecorded(simulator, exchanges) {
  simulator.script((call, request) => {
    const same = (other) => subjectOf(other.call, other.request) === subjectOf(call, request);
    const { gateway, response, status, answer } = exchanges.find(same) ?? {};
    if (gateway === 'rest') return { httpStatus: status, json: answer };
    return response && { answer: response };
  });
}

/** Leaves out the fields with these names, at any depth. */
export const without = (names, value) =>
  JSON.parse(JSON.stringify(value, (name, field) => (names.includes(name) ? undefined : field)));
