import type { Catalog } from '../catalog/catalog.js';
import type { Rate } from '../rates/rates.js';

/** What the merchant's files offer now. Read it afresh each time, because edits replace its parts. */
export interface Sheets {
  readonly catalog: Catalog;
  /** Absent when there is no rates file. */
  readonly rates?: readonly Rate[];
}
