import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Ajv } from 'ajv';

const folder = process.env.PAYPAL_OPENAPI_DIR;

export const hasOpenApi = Boolean(folder);

/** Give it a test's context, as the test's first step. */
export function needOpenApi({ skip }) {
  skip(!hasOpenApi, "Set PAYPAL_OPENAPI_DIR to a folder with PayPal's OpenAPI files.");
}

const FILES = {
  orders: 'checkout_orders_v2.json',
  payments: 'payments_payment_v2.json',
  webhooks: 'notifications_webhooks_v1.json',
  disputes: 'customer_disputes_v1.json',
};

/** This API is in none of the files. */
const UNSPECIFIED = /^\/v1\/oauth2\/token$/;

/** What PayPal sends in a dispute's `fund_movements`, though the file does not list it. */
const UNLISTED_VALUES = {
  PAYMENT_PROCESSOR: ['RECEIVER'],
  DISPUTE_SETTLEMENT: ['HOLD_PLACED', 'HOLD_RELEASED'],
};

/** Issues that the files list for only one of an order's capture and its authorization. */
const BORROWED_ISSUES = {
  'orders.authorize': 'INSTRUMENT_DECLINED',
  'orders.capture': 'ACTION_DOES_NOT_MATCH_INTENT',
};

const RESOURCES = {
  'checkout-order': 'orders#/components/schemas/order',
  authorization: 'payments#/components/schemas/authorization-2',
  capture: 'payments#/components/schemas/capture-2',
  refund: 'payments#/components/schemas/refund',
  dispute: 'disputes#/components/schemas/dispute',
};

const JSON_SCHEMA = 'content/application~1json/schema';

let loaded;

function load() {
  // The files have keywords and formats of their own, and patterns that are not Unicode's.
  const ajv = new Ajv({
    strict: false,
    unicodeRegExp: false,
    validateFormats: false,
    validateSchema: false,
  });
  const files = {};
  for (const [name, file] of Object.entries(FILES)) {
    const { paths, components } = JSON.parse(
      readFileSync(join(folder, file), 'utf8'),
      (key, value) => {
        // The files fix the sentence that describes each issue. The simulator words its own.
        if (key === 'description' && value?.enum) return { type: 'string' };
        if (key === 'enum' && Array.isArray(value))
          return value.flatMap((listed) => [listed, ...(UNLISTED_VALUES[listed] ?? [])]);
        // An example's `id` would be read as a schema's.
        return key === 'examples' || key === 'example' ? undefined : value;
      },
    );
    files[name] = { paths, components };
    ajv.addSchema(files[name], name);
  }
  return { ajv, files };
}

const spec = () => (loaded ??= load());

/** What a pointer such as `orders#/paths/…` leads to, and where that is once `$ref`s are followed. */
function follow(pointer) {
  const [file, path] = pointer.split('#/');
  const keys = path.split('/').map((key) => decodeURIComponent(key).replaceAll('~1', '/'));
  const node = keys.reduce((parent, key) => parent?.[key], spec().files[file]);
  return node?.$ref ? follow(file + node.$ref) : { node, pointer };
}

/** A schema, and all that it is composed of. */
function partsOf(start) {
  const { node, pointer } = follow(start);
  if (!node) return [];
  const inner = ['allOf', 'anyOf', 'oneOf'].flatMap((keyword) =>
    (node[keyword] ?? []).flatMap((_, index) => partsOf(`${pointer}/${keyword}/${index}`)),
  );
  return [{ node, pointer }, ...inner];
}

const fieldOf = (parts, name) =>
  parts
    .filter(({ node }) => node.properties?.[name])
    .map(({ pointer }) => `${pointer}/properties/${name}`);

/** The schemas let any other field through, and so a misspelt one. */
function unknownFields(pointers, value, at) {
  if (typeof value !== 'object' || value === null) return [];
  const parts = pointers.flatMap(partsOf);
  if (Array.isArray(value)) {
    const items = parts.filter(({ node }) => node.items).map(({ pointer }) => `${pointer}/items`);
    return value.flatMap((item, index) => unknownFields(items, item, `${at}/${index}`));
  }
  if (!parts.some(({ node }) => node.properties)) return [];
  return Object.entries(value).flatMap(([name, inner]) => {
    const field = fieldOf(parts, name);
    return field.length > 0
      ? unknownFields(field, inner, `${at}/${name}`)
      : `${at}/${name} is not in the specification`;
  });
}

function check(start, value) {
  const { pointer } = follow(start);
  const validate = spec().ajv.getSchema(pointer);
  if (validate(value)) return unknownFields([pointer], value, '');
  return [
    ...new Set(validate.errors.map(({ instancePath, message }) => `${instancePath} ${message}`)),
  ];
}

function operationOf({ method, path }) {
  for (const [file, { paths }] of Object.entries(spec().files)) {
    for (const [template, methods] of Object.entries(paths)) {
      const fits = new RegExp(`^${template.replace(/{\w+}/g, '[^/]+')}$`).test(path);
      if (!fits || !methods[method.toLowerCase()]) continue;
      const key = encodeURIComponent(template.replaceAll('/', '~1'));
      return follow(`${file}#/paths/${key}/${method.toLowerCase()}`);
    }
  }
  return undefined;
}

/** A patch's value may be anything, so it is held to the part of the purchase unit that it names. */
function checkPatch({ path = '', value }) {
  const [, inner] = /^\/purchase_units\/@reference_id=='[^']*'(.*)$/.exec(path) ?? [];
  if (inner === undefined || value === undefined) return [];
  const field = inner
    .split('/')
    .slice(1)
    .reduce(
      (pointers, name) => fieldOf(pointers.flatMap(partsOf), name),
      ['orders#/components/schemas/purchase_unit_request'],
    );
  if (field.length === 0) return [`${path} is not in the specification`];
  return check(field[0], value).map((slip) => path + slip);
}

function checkRequest({ node, pointer }, { body, requestId }) {
  const header = (node.parameters ?? [])
    .map((_, index) => follow(`${pointer}/parameters/${index}`))
    .find((parameter) => parameter.node.name === 'PayPal-Request-Id');
  const slips =
    requestId && header
      ? check(`${header.pointer}/schema`, requestId).map((slip) => `PayPal-Request-Id${slip}`)
      : [];
  if (body === undefined) return slips;
  if (!node.requestBody) return Object.keys(body).length > 0 ? [...slips, 'takes no body'] : slips;
  const patches = node.operationId === 'orders.patch' && Array.isArray(body) ? body : [];
  const schema = `${follow(`${pointer}/requestBody`).pointer}/${JSON_SCHEMA}`;
  return [...slips, ...check(schema, body), ...patches.flatMap(checkPatch)];
}

function checkAnswer({ node, pointer }, { status, answer }) {
  // A fault kept the call from running.
  if (status === undefined) return [];
  // The OAuth server answers for a dead token, in its own shape.
  if (status === 401 && answer?.error === 'invalid_token') return [];
  if (status < 400 && !node.responses[status]) return ['has a status that is not listed'];
  const borrowed = BORROWED_ISSUES[node.operationId];
  const isListed =
    node.responses[status] && !(borrowed && answer?.details?.[0]?.issue === borrowed);
  const response = follow(`${pointer}/responses/${isListed ? status : 'default'}`);
  if (!response.node.content) return answer === undefined ? [] : ['should have no body'];
  return check(`${response.pointer}/${JSON_SCHEMA}`, answer);
}

/**
 * Where the REST items of `simulator.exchanges()` depart from PayPal's files: one line for each
 * slip, so none when all is well. `sides` narrows the check to `['request']` or `['answer']`.
 */
export function checkExchanges(exchanges, sides = ['request', 'answer']) {
  const checks = { request: checkRequest, answer: checkAnswer };
  return exchanges
    .filter(({ gateway, path }) => gateway === 'rest' && !UNSPECIFIED.test(path))
    .flatMap((exchange) => {
      const name = `${exchange.method} ${exchange.path} (${exchange.status})`;
      const operation = operationOf(exchange);
      if (!operation) return `${name} is not in the specification`;
      return sides.flatMap((side) =>
        checks[side](operation, exchange).map((slip) => `${name} ${side}: ${slip}`),
      );
    });
}

/** Likewise for a shipping callback's `request` or `response`. */
export function checkCallback(side, body) {
  // The file has one unit in the answer, where PayPal wants a list of one.
  const value = side === 'response' ? { ...body, purchase_units: body.purchase_units[0] } : body;
  return check(`orders#/components/schemas/order_update_callback_${side}`, value);
}

/** Likewise for the webhook events among `simulator.ipns()`, and the resources in them. */
export function checkEvents(messages) {
  return messages
    .filter(({ headers }) => headers)
    .flatMap(({ body }) => {
      const event = JSON.parse(Buffer.from(body).toString());
      const slips = check('webhooks#/components/schemas/event', event);
      slips.push(...check(RESOURCES[event.resource_type], event.resource));
      return slips.map((slip) => `${event.event_type}: ${slip}`);
    });
}

/** The 4xx statuses that the files list for a call, each with every issue that it may carry. */
export function documentedIssues(method, path) {
  const { node, pointer } = operationOf({ method, path });
  return Object.keys(node.responses)
    .filter((status) => status.startsWith('4'))
    .flatMap((status) => {
      const response = follow(`${pointer}/responses/${status}`);
      const details = fieldOf(partsOf(`${response.pointer}/${JSON_SCHEMA}`), 'details');
      const items = details.flatMap(partsOf).flatMap((list) => partsOf(`${list.pointer}/items`));
      const issues = fieldOf(items, 'issue').flatMap((field) => follow(field).node.enum ?? []);
      return [...new Set(issues)].map((issue) => ({ status: Number(status), issue }));
    });
}
