import type { FieldWriter } from './field-writer.js';

/** The fields of an answer that have a value. */
export type AnswerFields = Partial<Record<string, string>>;

/** One kind of gateway call. The client adds the login, the transport and the outcome. */
export interface CallFormat<Params, Details> {
  write: (writer: FieldWriter, params: Params) => void;
  read: (fields: AnswerFields) => Partial<Details>;
  /** An approval that lacks one of these is garbled, and is asked for again. */
  essential: readonly (keyof Details & string)[];
}
