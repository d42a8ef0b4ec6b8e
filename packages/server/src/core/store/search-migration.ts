import { PostgresIntrospector, sql, type Kysely, type Migration } from 'kysely';

// `payflow_words` has a row for each word in a checkout's `name_words` and `pnrefs`. Triggers keep
// it so. A commit, the purge and an erasure therefore need only change the checkout's own row.

/** What each column's words are stored with. A name's carry the others, to match several at once. */
const COMPANIONS = { name_words: 'new.name_words', pnrefs: "''" };

const ON_SQLITE = [
  `create table payflow_words (
    word text not null, id text not null, name_words text not null, primary key (word, id)
  ) without rowid`,
  ...Object.entries(COMPANIONS).flatMap(([column, companion]) => {
    const remove = `delete from payflow_words
      where word in (select value from json_each(old.${column})) and id = old.id;`;
    const add = `insert into payflow_words
      select value, new.id, ${companion} from json_each(new.${column}) where true
      on conflict do nothing;`;
    return [
      `create trigger payflow_${column}_insert after insert on payflow_checkouts
        when new.${column} <> '[]' begin ${add} end`,
      `create trigger payflow_${column}_update after update of ${column} on payflow_checkouts
        when new.${column} is not old.${column} begin ${remove} ${add} end`,
      `create trigger payflow_${column}_delete after delete on payflow_checkouts
        begin ${remove} end`,
    ];
  }),
];

// Only in the "C" collation are the texts with the same start sure to be one range of an index.
const ON_POSTGRES = [
  'alter table payflow_checkouts alter column email type text collate "C"',
  `create table payflow_words (
    word text collate "C", id text collate "C", name_words text not null,
    primary key (word, id) include (name_words)
  )`,
  ...Object.entries(COMPANIONS).flatMap(([column, companion]) => {
    const run = `execute function payflow_index_${column}()`;
    return [
      `create function payflow_index_${column}() returns trigger
      language plpgsql set search_path = pg_catalog as $$ begin
        -- Whoever changes the row may be in another schema. This lasts until the function ends.
        perform set_config('search_path', quote_ident(tg_table_schema), true);
        if old.${column} <> '[]' then
          delete from payflow_words where id = old.id
            and word = any(array(select json_array_elements_text(old.${column}::json)));
        end if;
        insert into payflow_words
          select json_array_elements_text(new.${column}::json), new.id, ${companion}
          on conflict do nothing;
        return null;
      end $$`,
      `create trigger payflow_${column}_insert after insert on payflow_checkouts
        for each row when (new.${column} <> '[]') ${run}`,
      `create trigger payflow_${column}_update after update of ${column} on payflow_checkouts
        for each row when (new.${column} is distinct from old.${column}) ${run}`,
      `create trigger payflow_${column}_delete after delete on payflow_checkouts
        for each row ${run}`,
    ];
  }),
];

export const searchMigration: Migration = {
  async up(db: Kysely<unknown>) {
    for (const column of Object.keys(COMPANIONS))
      await db.schema.alterTable('payflow_checkouts').addColumn(column, 'text').execute();
    const isPostgres = db.introspection instanceof PostgresIntrospector;
    for (const statement of isPostgres ? ON_POSTGRES : ON_SQLITE)
      await sql.raw(statement).execute(db);
    // The rows that `indexOldRows` has yet to give their words.
    await db.schema
      .createIndex('payflow_checkouts_wordless')
      .on('payflow_checkouts')
      .column('id')
      .where(sql.ref('name_words'), 'is', null)
      .execute();
  },
};
