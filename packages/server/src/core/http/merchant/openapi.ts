import { z } from 'zod';
import { agreementRecordSchema } from '../../billing/agreements/agreement.js';
import { profileRecordSchema } from '../../billing/profiles/view.js';
import { checkoutRecordSchema } from '../../checkouts/views/merchant.js';
import { ERROR_STATUS } from '../../errors.js';
import { preconditionShape } from '../../journal/precondition.js';
import { operationRecordSchema } from '../../journal/shared-view.js';
import { outcomeShape } from '../../merchant/action.js';
import { eventRecordSchema, eventSchema } from '../../merchant/events.js';
import { MERCHANT_ROUTES, METRICS, type Report, type Route } from './endpoints.js';

const SCHEMAS = {
  Checkout: checkoutRecordSchema,
  Agreement: agreementRecordSchema,
  Profile: profileRecordSchema,
  Operation: operationRecordSchema,
  Event: eventSchema,
  EventRecord: eventRecordSchema,
  Outcome: z.object(outcomeShape),
  Error: z.object({
    error: z.object({
      code: z.enum(Object.keys(ERROR_STATUS)),
      message: z.string(),
      remaining: z
        .string()
        .optional()
        .describe('The amount that can still be captured or refunded'),
    }),
  }),
};

const RECORDS = {
  checkouts: 'Checkout',
  agreements: 'Agreement',
  profiles: 'Profile',
  events: 'EventRecord',
} as const;

const uriOf = (name: string): string => `#/components/schemas/${name}`;
const ref = (name: keyof typeof SCHEMAS): object => ({ $ref: uriOf(name) });
const json = (schema: object): object => ({ content: { 'application/json': { schema } } });

/** As inputs, objects stay open, so that a client made from this survives a new field. */
const OPTIONS = {
  io: 'input',
  override({ jsonSchema }: { jsonSchema: z.core.JSONSchema.BaseSchema }): void {
    if (jsonSchema.format) delete jsonSchema.pattern;
  },
} as const;

function components(): object {
  const registry = z.registry<{ id: string }>();
  for (const [id, schema] of Object.entries(SCHEMAS)) registry.add(schema, { id });
  const { schemas } = z.toJSONSchema(registry, { ...OPTIONS, uri: uriOf });
  return Object.fromEntries(
    Object.entries(schemas).map(([id, { $schema, $id, ...schema }]) => [id, schema]),
  );
}

function responsesOf({ name, resource, answersWith = resource, idempotencyKey }: Route): object {
  const record = ref(RECORDS[answersWith]);
  const refused = {
    default: { description: 'Refused before any gateway call', ...json(ref('Error')) },
  };
  if (name === 'list') {
    const properties = {
      data: { type: 'array', items: record },
      nextCursor: { type: ['string', 'null'] },
    };
    return {
      200: {
        description: 'A page, newest first',
        ...json({ type: 'object', properties, required: ['data', 'nextCursor'] }),
      },
      ...refused,
    };
  }
  if (!idempotencyKey) return { 200: { description: 'The record', ...json(record) }, ...refused };
  const outcome = json({ allOf: [record, ref('Outcome')] });
  return {
    200: { description: 'The call succeeded, or is pending at PayPal', ...outcome },
    202: {
      description: 'The outcome is not known yet. Repeat the request with the same key',
      ...outcome,
    },
    402: { description: 'The gateway refused', ...outcome },
    ...refused,
  };
}

/** Every post that acts on a record also takes the precondition. */
function inputOf({ resource, name, method, input }: Route): z.ZodType | undefined {
  if (method === 'get' || resource === 'events' || name === 'inquire') return input;
  return input instanceof z.ZodObject
    ? input.safeExtend(preconditionShape)
    : z.strictObject(preconditionShape);
}

function operationOf(route: Route): object {
  const { resource, name, summary, method, path, idempotencyKey } = route;
  const input = inputOf(route);
  const { $schema, ...schema } = z.toJSONSchema(input ?? z.object({}), OPTIONS);
  const text = { type: 'string' };
  const query = method === 'get' ? Object.entries(schema.properties ?? {}) : [];
  return {
    operationId: `${resource}.${name}`,
    tags: [resource],
    summary,
    parameters: [
      ...(path.includes(':id') ? [{ name: 'id', in: 'path', required: true, schema: text }] : []),
      ...(idempotencyKey
        ? [
            {
              name: 'Idempotency-Key',
              in: 'header',
              required: idempotencyKey === 'required',
              schema: text,
            },
          ]
        : []),
      ...query.map(([field, property]) => ({ name: field, in: 'query', schema: property })),
    ],
    requestBody:
      method === 'post' && input
        ? { required: Boolean(schema.required), ...json(schema) }
        : undefined,
    responses: responsesOf(route),
  };
}

function operationOfReport(
  name: string,
  { summary, input = z.object({}), answer }: Report,
): object {
  const { properties = {} } = z.toJSONSchema(input, OPTIONS);
  const { $schema, ...schema } = z.toJSONSchema(
    typeof answer === 'string' ? z.string() : answer,
    OPTIONS,
  );
  const type = typeof answer === 'string' ? answer : 'application/json';
  return {
    operationId: `reports.${name}`,
    tags: ['reports'],
    summary,
    parameters: Object.entries(properties).map(([field, schema]) => ({
      name: field,
      in: 'query',
      schema,
    })),
    responses: {
      200: { description: 'The report', content: { [type]: { schema } } },
      default: { description: 'Refused', ...json(ref('Error')) },
    },
  };
}

/** Describes the merchant routes, from the schemas that check them. */
export function openApiDocument(publicUrl: string, reports: Record<string, Report> = {}): object {
  const paths: Record<string, object> = {};
  for (const route of MERCHANT_ROUTES) {
    const path = route.path.replace(':id', '{id}');
    paths[path] = { ...paths[path], [route.method]: operationOf(route) };
  }
  for (const [name, report] of Object.entries({ ...reports, metrics: METRICS }))
    paths[report.path] = { get: operationOfReport(name, report) };
  return {
    openapi: '3.1.0',
    info: { title: 'payflow-checkout merchant routes', version: '1' },
    servers: [{ url: publicUrl }],
    security: [{ apiKey: [] }],
    paths,
    webhooks: {
      event: {
        post: {
          requestBody: json(ref('Event')),
          responses: { '2XX': { description: 'Received' } },
        },
      },
    },
    components: {
      securitySchemes: { apiKey: { type: 'http', scheme: 'bearer' } },
      schemas: components(),
    },
  };
}
