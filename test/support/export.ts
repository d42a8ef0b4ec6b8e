import { text } from 'node:stream/consumers';
import { parse } from 'csv-parse/sync';

export const rowsIn = (csv) => parse(csv, { bom: true, columns: true });

export const exportOf = async ({ reports }, query) => rowsIn(await text(reports.export(query)));

export const sumOf = (rows, column) =>
  rows.reduce((cents, row) => cents + Math.round(row[column] * 100), 0) / 100;
