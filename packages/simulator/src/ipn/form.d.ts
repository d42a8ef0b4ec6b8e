import type { Fields } from '../nvp.js';
/** URL-encodes the fields in the charset that they name. `URLSearchParams` knows only UTF-8. */
export declare function writeForm(fields: Fields): string;
