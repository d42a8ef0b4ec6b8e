import { once } from 'node:events';
import { join } from 'node:path';
import express from 'express';
import { importEntry } from './packages.js';

const API_KEY = 'a key that opens the merchant routes';
const DESK_PASSWORD = 'a password that opens the desk';

/** Express does not keep the path at which a router is mounted, so each of these is tried. */
const MOUNTS = ['', '/simulator', '/simulator/control'];

/** Routes that are declared by a pattern. */
const PATTERNED = ['GET /widget.0123456789abcdef.js'];

/** The desk's router is made by the first request, so Express cannot list it. */
const deskRoutes = (declared) => [
  ...['', '/desk.js', '/desk.css'].map((path) => `GET /desk${path}`),
  ...['GET', 'POST', 'DELETE'].map((method) => `${method} /desk/session`),
  ...declared
    .filter((route) => route.includes(' /admin/'))
    .map((route) => route.replace(' /', ' /desk/')),
];

/** Headers that open both the merchant routes and the desk. */
async function signIn(url) {
  const response = await fetch(`${url}/desk/session`, {
    method: 'POST',
    headers: { origin: url, 'content-type': 'application/json' },
    body: JSON.stringify({ password: DESK_PASSWORD }),
  });
  const [cookie] = response.headers.get('set-cookie').split(';');
  return { authorization: `Bearer ${API_KEY}`, origin: url, cookie };
}

/** Each metric with its type, and each label of its samples. */
function metricsIn(scrape) {
  const samples = [...scrape.matchAll(/^(\w+)\{(.*)\}/gm)];
  return [
    ...scrape.match(/(?<=^# TYPE ).*/gm),
    ...samples.flatMap(([, name, labels]) =>
      labels.match(/\w+(?==")/g).map((label) => `${name}{${label}}`),
    ),
  ];
}

/** The names that only an answer shows. */
async function readAnswers(url, headers) {
  const read = async (path) => (await fetch(url + path, { headers })).text();
  // A gateway call that fails gives the metrics of calls and of errors their labels.
  const post = (path, body) =>
    fetch(url + path, {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify(body),
    });
  await post('/simulator/control/faults', { call: 'set', answer: { RESULT: '12' } });
  await post('/checkouts', { amount: '5.00', currency: 'USD', pageUrl: url });
  const [header] = (await read('/admin/export.csv')).split('\r\n');
  return {
    metrics: metricsIn(await read('/admin/metrics')),
    // A spreadsheet's formulas find a column by its place.
    'export columns': header.split(',').map((name, index) => `${index + 1} ${name}`),
    'texts of the widget': Object.keys(JSON.parse(await read('/locales/de')).texts),
  };
}

const methodsOf = (owner, object, names = Object.keys(object)) =>
  names.filter((name) => typeof object[name] === 'function').map((name) => `${owner}.${name}`);

function declaredRoutes({ stack = [] }) {
  return stack.flatMap(({ route, handle }) => {
    if (!route) return declaredRoutes(handle);
    const paths = [route.path].flat().filter((path) => typeof path === 'string');
    // A catch-all is listed as `_all`, which is no method that a request can have.
    const methods = Object.keys(route.methods).filter((method) => method !== '_all');
    return methods.flatMap((method) =>
      paths.flatMap((path) => MOUNTS.map((mount) => `${method.toUpperCase()} ${mount}${path}`)),
    );
  });
}

/** The routes that take a request. An unknown id gets a 404 too, so Express says which matched. */
async function answeringRoutes(server, url, { origin, ...headers }, candidates) {
  const routes = [];
  // Signing out ends the session that the desk's other routes need.
  const isSignOut = (route) => Number(route === 'DELETE /desk/session');
  for (const route of [...new Set(candidates)].sort((a, b) => isSignOut(a) - isSignOut(b))) {
    const [method, path] = route.split(' ');
    const arrived = once(server, 'request');
    const response = await fetch(url + path.replace(':tag', 'de').replace(/:\w+/g, 'unknown'), {
      method,
      // The desk wants an origin, and the simulator's controls refuse one.
      headers: path.startsWith('/desk') ? { ...headers, origin } : headers,
      redirect: 'manual',
    });
    await response.arrayBuffer();
    const [request] = await arrived;
    if (response.ok || request.route) routes.push(route);
  }
  return routes;
}

/** The variables that reach an option which the backend then checks. */
async function workingSettings({ settingsFromEnv, createPayflowCheckout }, known) {
  const variables = new Set(known.map((setting) => setting.split(' ')[0]));
  settingsFromEnv(new Proxy({}, { get: (_, name) => void variables.add(name) }));
  const settings = [];
  for (const variable of variables) {
    const [option] = Object.keys(settingsFromEnv({ [variable]: 'set' }));
    if (!option) continue;
    // No setting takes a function. The complaint about a known one names its variable.
    const complaint = await createPayflowCheckout({ [option]() {} }).catch(String);
    if (new RegExp(`\\b${variable}\\b`).test(complaint)) settings.push(`${variable} ${option}`);
  }
  return settings;
}

export async function readServer(root, folder, known) {
  const entry = await importEntry(root, '@payflow-checkout/server');
  const { PayflowClient } = await importEntry(root, '@payflow-checkout/server/payflow');
  const { startSimulator } = await importEntry(root, '@payflow-checkout/server/simulator');
  const simulator = await startSimulator();
  await simulator.close();

  const app = express();
  const server = app.listen(0, '127.0.0.1');
  await once(server, 'listening');
  const url = `http://127.0.0.1:${server.address().port}`;
  const payflow = await entry.createPayflowCheckout({
    env: 'simulator',
    publicUrl: url,
    databaseUrl: `file:${join(folder, 'routes.db')}`,
    apiKey: API_KEY,
    deskPassword: DESK_PASSWORD,
    openAmounts: 'USD 1.00-10.00',
    logLevel: 'silent',
  });
  app.use(payflow.router);
  try {
    const clientNames = Object.getOwnPropertyNames(PayflowClient.prototype);
    const declared = declaredRoutes(payflow.router);
    const released = known('routes');
    const candidates = [...released, ...PATTERNED, ...declared, ...deskRoutes(declared)];
    const headers = await signIn(url);
    return {
      ...(await readAnswers(url, headers)),
      methods: [
        ...methodsOf('payflow', payflow),
        ...Object.entries(payflow)
          .filter(([, resource]) => typeof resource === 'object')
          .flatMap(([name, resource]) => methodsOf(`payflow.${name}`, resource)),
        ...methodsOf('PayflowClient', PayflowClient.prototype, clientNames),
        ...methodsOf('simulator', simulator),
      ],
      routes: await answeringRoutes(server, url, headers, candidates),
      settings: await workingSettings(entry, known('settings')),
    };
  } finally {
    server.close().closeAllConnections();
    await payflow.close();
  }
}
