import type { Catalog } from '../catalog/catalog.js';
import type { Rate } from '../rates/rates.js';

/** The current catalogue and rates. Do not cache either: a reload replaces them. */
export interface Sheets {
  readonly catalog: Catalog;
  /** Absent when there is no rates file. */
  readonly rates?: readonly Rate[];
}
