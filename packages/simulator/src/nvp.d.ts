export type Fields = Record<string, string>;
/** Reads a request body. Names come back in capitals. No refusal quotes a value. */
export declare function parseRequest(body: Buffer): Fields;
/** Writes an answer as the gateway does: RESULT first, and a tag only on `&`, `=` or non-ASCII. */
export declare function writeAnswer(answer: Fields, encoding: 'utf8' | 'latin1'): Buffer;
/** Leaves out what has no value, as the gateway does. */
export declare function present(fields: Record<string, string | undefined>): Fields;
