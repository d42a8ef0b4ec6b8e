import { z } from 'zod';
import { parseInput } from '../errors.js';
import { checkVersion, preconditionShape } from '../journal/precondition.js';
import type { StoredRecord } from '../journal/record.js';
import type { Repository } from '../journal/repository.js';

const preconditionSchema = z.looseObject(preconditionShape);

/** Makes a method that changes a stored record and calls no gateway. */
export function editOn<R extends StoredRecord, View, Request>(
  records: Repository<R>,
  view: (record: R) => View,
  schema: z.ZodType<Request>,
  change: (draft: R, request: Request) => void,
): (id: string, input?: unknown) => Promise<View> {
  return async (id, input = {}) => {
    const { ifVersion, ...fields } = parseInput(preconditionSchema, input);
    const request = parseInput(schema, fields);
    const record = await records.update(await records.lookUp(id), (draft) => {
      checkVersion(draft, ifVersion);
      change(draft, request);
    });
    return view(record);
  };
}
