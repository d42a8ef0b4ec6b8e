// Importing this gives each test an empty page, a scripted backend and scripted windows.

export const PAYPAL_URL = 'https://paypal.test/approve';

const realTimeout = setTimeout.bind(window);
const real = { fetch, open, setTimeout, error: console.error, url: location.href };
const OUTCOMES = ['success', 'pending', 'cancel', 'error'];

/** What the widget has done in this test. */
export const seen = { requests: [], popups: [], events: [], logs: [], pauses: [] };

export const sleep = (ms) => new Promise((resolve) => realTimeout(resolve, ms));

/** Long enough for the widget to look at its window several times. */
export const severalLooks = () => sleep(350);

export async function until(read) {
  while (!read()) await sleep(5);
  return read();
}

export function loadScript() {
  const script = Object.assign(document.createElement('script'), { src: '/backend/widget.js' });
  document.head.append(script);
  return new Promise((resolve) => script.addEventListener('load', resolve));
}

function fakeFetch(url, init) {
  return new Promise((resolve, reject) => {
    init.signal?.addEventListener('abort', () => reject(new Error('aborted')));
    seen.requests.push({
      url,
      init,
      line: `${init.method ?? 'GET'} ${url.replace(/.*\/checkouts/, '/checkouts')}`,
      body: init.body && JSON.parse(init.body),
      answer(status, more) {
        const redirectUrl = status === 'open' ? PAYPAL_URL : undefined;
        const view = { id: 'c1', status, amount: '12.50', currency: 'USD', redirectUrl, ...more };
        resolve(Response.json(view));
      },
      refuse: (status, code, message = code) =>
        resolve(Response.json({ error: { code, message } }, { status })),
      drop: () => reject(new TypeError('Failed to fetch')),
    });
  });
}

function fakeOpen() {
  const popup = {
    closed: false,
    focused: 0,
    document: document.implementation.createHTMLDocument(),
    focus: () => popup.focused++,
    close: () => (popup.closed = true),
    location: {
      replace: (url) => (popup.url = url),
      get href() {
        if (popup.url) throw new DOMException('Another origin', 'SecurityError');
        return 'about:blank';
      },
    },
  };
  seen.popups.push(popup);
  return popup;
}

/** Waits for the next request with this method and path that no test has taken yet. */
export async function request(line) {
  const found = await until(() =>
    seen.requests.find((each) => each.line === line && !each.taken && !each.init.signal?.aborted),
  );
  return Object.assign(found, { taken: true });
}

export async function mount(attributes = { sku: 'mug' }, parent = document.querySelector('main')) {
  const element = document.createElement('payflow-checkout');
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  parent.append(element);
  await element.updateComplete;
  const parts = (name) => [...element.shadowRoot.querySelectorAll(`[part=${name}]`)];
  const status = () => parts('status')[0].textContent.trim();
  return {
    element,
    button: parts('button')[0],
    status,
    shows: (text) => until(() => status().includes(text)),
    actions: () => parts('action').map((action) => action.textContent),
    press: (text) =>
      parts('action')
        .find((action) => action.textContent === text)
        .click(),
  };
}

/** A button whose buyer is at PayPal in a popup, and the status request that is being held. */
export async function atPayPal(attributes) {
  const widget = await mount(attributes);
  widget.button.click();
  (await request('POST /checkouts')).answer('open');
  (await request('GET /checkouts/c1')).answer('open');
  return { ...widget, held: await request('GET /checkouts/c1?seen=open'), popup: seen.popups[0] };
}

export const outcomes = () => seen.events.map((event) => event.type);

await loadScript();
for (const name of OUTCOMES) {
  document.addEventListener(`payflow-${name}`, (event) => seen.events.push(event));
}

beforeEach(() => {
  for (const list of Object.values(seen)) list.length = 0;
  document.body.append(document.createElement('main'));
  console.error = (message) => seen.logs.push(message);
  window.fetch = (url, init) =>
    url.includes('/checkouts') ? fakeFetch(url, init) : real.fetch.call(window, url, init);
  window.open = fakeOpen;
});

/** Records the widget's pauses between questions, and skips them. */
export function skipPauses() {
  window.setTimeout = (callback, ms) => {
    if (ms > 10_000) return realTimeout(callback, ms);
    seen.pauses.push(ms);
    return realTimeout(callback);
  };
}

afterEach(() => {
  document.querySelector('main').remove();
  sessionStorage.clear();
  history.replaceState(null, '', real.url);
  console.error = real.error;
  Object.assign(window, { fetch: real.fetch, open: real.open, setTimeout: real.setTimeout });
});
