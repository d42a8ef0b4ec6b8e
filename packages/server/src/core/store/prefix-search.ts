import { setImmediate as nextTurn } from 'node:timers/promises';
import { sql, type RawBuilder } from 'kysely';
import { selectRows, type RecordQuery } from './record-query.js';
import type { Queries, StoredRow } from './schema.js';
import type { Scope } from './scope.js';

/** From this many entries in an index on, a prefix is likely to be met among the newest rows. */
const COMMON = 10_000;

/** How many of the newest rows are read at a time. */
const WINDOW = 8000;

/** How many ids one statement looks up. */
const CHUNK = 250;

/** SQLite keeps a compiled statement for each number of words. The shortest add the least. */
const MOST_WORDS = 12;

type Condition = RawBuilder<boolean>;

/** Two ways to the same checkouts: through a range of an index, or by a test of each row. */
interface Match {
  index: 'payflow_words' | 'payflow_checkouts';
  range: Condition;
  /** What an entry in the range must also pass. */
  entryTest: Condition;
  rowTest: Condition;
  isCommon: boolean;
}

const ALWAYS = sql<boolean>`true`;

function startsWith(column: string, prefix: string): Condition {
  return sql`${sql.ref(column)} >= ${prefix} and ${sql.ref(column)} < ${`${prefix}\u{10ffff}`}`;
}

/** Stops counting at `COMMON`. */
async function count(queries: Queries, index: Match['index'], range: Condition): Promise<number> {
  const entries = queries.selectFrom(index).select('id').where(range).limit(COMMON);
  const { size } = await queries
    .selectFrom(entries.as('entries'))
    .select(({ fn }) => fn.countAll<number>().as('size'))
    .executeTakeFirstOrThrow();
  return size;
}

/** Goes by the rarest word, whose entries hold the checkout's other words too. */
async function matchWords(queries: Queries, all: string[]): Promise<Match> {
  const words = all.toSorted((a, b) => b.length - a.length).slice(0, MOST_WORDS);
  const ranges = words.map((word) => startsWith('word', word));
  const sizes = await Promise.all(ranges.map((range) => count(queries, 'payflow_words', range)));
  const least = Math.min(...sizes);
  // A word has only letters and digits, so nothing in it is special to LIKE or to JSON.
  const tests = words.map((word) => sql`name_words like ${`%"${word}%`}`);
  const hasAll = sql<boolean>`${sql.join(tests, sql` and `)}`;
  return {
    index: 'payflow_words',
    range: ranges[sizes.indexOf(least)] ?? ALWAYS,
    entryTest: hasAll,
    rowTest: hasAll,
    isCommon: least === COMMON,
  };
}

async function matchEmail(queries: Queries, start: string): Promise<Match> {
  const range = startsWith('email', start);
  return {
    index: 'payflow_checkouts',
    range,
    entryTest: ALWAYS,
    // Not the range, which the database would answer by sorting all of it.
    rowTest: sql`substr(email, 1, length(${start})) = ${start}`,
    isCommon: (await count(queries, 'payflow_checkouts', range)) === COMMON,
  };
}

async function matchOf(
  queries: Queries,
  { pnref, nameStarts, emailStart = '' }: RecordQuery,
): Promise<Match> {
  if (!pnref) return nameStarts ? matchWords(queries, nameStarts) : matchEmail(queries, emailStart);
  return {
    index: 'payflow_words',
    range: sql`word = ${pnref}`,
    entryTest: ALWAYS,
    rowTest: sql`pnrefs like ${`%"${pnref}"%`}`,
    isCommon: false,
  };
}

/**
 * Lists the checkouts with these `nameStarts`, this `emailStart` or this `pnref`, newest first.
 *
 * An index gives a prefix's entries in the wrong order, so a long range is slow to sort. Reading the
 * newest rows is quick only while many of them match. No planner can tell which holds for several
 * words and a filter, so the two take turns, each going on from where the other stopped.
 */
export async function listByPrefix(
  queries: Queries,
  scope: Scope,
  filter: RecordQuery,
): Promise<StoredRow[]> {
  const { from, limit } = filter;
  const match = await matchOf(queries, filter);
  const found: StoredRow[] = [];
  let { before } = filter;

  const select = (changes: Partial<RecordQuery>): ReturnType<typeof selectRows> =>
    selectRows(queries, scope, 'payflow_checkouts', { ...filter, before, ...changes });

  /** Each of these steps resolves with whether older rows are still wanted. */
  async function collect(test: Condition, oldest?: string): Promise<boolean> {
    const wanted = limit - found.length;
    found.push(
      ...(await select({ from: oldest ?? from, limit: wanted })
        .where(test)
        .execute()),
    );
    before = oldest;
    return oldest !== undefined && found.length < limit;
  }

  async function readNewest(): Promise<boolean> {
    // Without the filters that have no index, so that finding the window's end reads no rows.
    const last = await select({ env: undefined, abandoned: undefined, limit: 1 })
      .clearSelect()
      .select('id')
      .offset(WINDOW)
      .executeTakeFirst();
    return collect(match.rowTest, last?.id);
  }

  async function readIndex(most: number): Promise<boolean> {
    // Backwards, so that few entries displace another in the sort. The inner limit keeps the
    // database from reading its index of ids in place of the range.
    const entries = queries
      .selectFrom(match.index)
      .select('id')
      .where(match.range)
      .where(match.entryTest)
      .orderBy(match.index === 'payflow_words' ? 'word' : 'email', 'desc')
      .orderBy('id', 'desc')
      .limit(2 ** 31 - 1);
    let newest = queries.selectFrom(entries.as('entries')).select('id');
    if (from) newest = newest.where('id', '>=', from);
    if (before) newest = newest.where('id', '<', before);
    const ids = (await newest.orderBy('id', 'desc').limit(most).execute()).map(({ id }) => id);
    for (let start = 0; start < ids.length; start += CHUNK) {
      const chunk = ids.slice(start, start + CHUNK);
      // Always of the same length, so that it is one statement to compile.
      const padded = Array.from({ length: CHUNK }, (_, index) => chunk[index] ?? '');
      const query = select({ limit: limit - found.length }).where('id', 'in', padded);
      found.push(...(await query.execute()));
      before = chunk.at(-1);
      if (found.length === limit) return false;
      await nextTurn();
    }
    return ids.length === most;
  }

  if (match.isCommon && !(await readNewest())) return found;
  for (let most = CHUNK; (await readIndex(most)) && (await readNewest());) most *= 8;
  return found;
}
