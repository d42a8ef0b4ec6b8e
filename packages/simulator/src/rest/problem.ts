import { z } from 'zod';
import { newCorrelationId } from '../paypal/ids.js';

/** The specification fixes both the name and the message of each status. */
const KINDS = {
  400: [
    'INVALID_REQUEST',
    'Request is not well-formed, syntactically incorrect, or violates schema.',
  ],
  404: ['RESOURCE_NOT_FOUND', 'The specified resource does not exist.'],
  409: ['RESOURCE_CONFLICT', 'The server has detected a conflict while processing this request.'],
  415: ['UNSUPPORTED_MEDIA_TYPE', "The server does not support the request payload's media type."],
  422: [
    'UNPROCESSABLE_ENTITY',
    'The requested action could not be performed, semantically incorrect, or failed business validation.',
  ],
} as const;

export interface Link {
  href: string;
  rel: string;
  method: string;
}

/** Thrown by any check. The API answers with its status and body. */
export class Problem extends Error {
  constructor(
    readonly status: number,
    readonly body: object,
  ) {
    super(`HTTP ${status}`);
  }
}

export function problem(
  status: keyof typeof KINDS,
  issue: string,
  description: string,
  { field, links = [] }: { field?: string; links?: Link[] } = {},
): Problem {
  const [name, message] = KINDS[status];
  const details = [{ issue, description, ...(field && { field, location: 'body' }) }];
  return new Problem(status, { name, message, debug_id: newCorrelationId(), details, links });
}

export function refusal(issue: string, description: string, ...links: Link[]): Problem {
  return problem(422, issue, description, { links });
}

export function notFound(what: string): Problem {
  return problem(404, 'INVALID_RESOURCE_ID', `No ${what} has this id.`);
}

/** Returns a problem instead of throwing it. Any other error is a bug, and is thrown on. */
export function orProblem<T>(work: () => T): T | Problem {
  try {
    return work();
  } catch (error) {
    if (error instanceof Problem) return error;
    throw error;
  }
}

/** Refuses a body that does not fit, and names the first field at fault. */
export function parseBody<T>(schema: z.ZodType<T>, body: unknown): T {
  const parsed = schema.safeParse(body, { reportInput: true });
  if (parsed.success) return parsed.data;
  const [first] = parsed.error.issues;
  const unknown = first?.code === 'unrecognized_keys' ? first.keys.slice(0, 1) : [];
  const field = `/${[...(first?.path ?? []), ...unknown].join('/')}`;
  throw problem(400, issueOf(first), z.prettifyError(parsed.error), { field });
}

function issueOf(slip: z.core.$ZodIssue | undefined): string {
  if (slip?.input === undefined) return 'MISSING_REQUIRED_PARAMETER';
  if (slip.code === 'too_big' || slip.code === 'too_small') {
    if (slip.origin === 'string') return 'INVALID_STRING_LENGTH';
    return slip.code === 'too_big' ? 'INVALID_ARRAY_MAX_ITEMS' : 'INVALID_ARRAY_MIN_ITEMS';
  }
  return slip.code === 'invalid_value' ? 'INVALID_PARAMETER_VALUE' : 'INVALID_PARAMETER_SYNTAX';
}
