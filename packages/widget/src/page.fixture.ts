// Importing this gives each test an empty page, a scripted backend and scripted windows, in a tab
// that never leaves the page.

export const PAYPAL_URL = 'https://paypal.test/approve';

const realTimeout = setTimeout.bind(window);
const real = { fetch, open, setTimeout, url: location.href };
const { error, warn } = console;
const OUTCOMES = ['success', 'pending', 'cancel', 'error'];

/** What the widget has done in this test. */
export const seen = { requests: [], popups: [], visits: [], events: [], logs: [], pauses: [] };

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

function fakeFetch(url, init = {}) {
  return new Promise((resolve, reject) => {
    init.signal?.addEventListener('abort', () => reject(new Error('aborted')));
    seen.requests.push({
      url,
      init,
      line: `${init.method ?? 'GET'} ${url.replace(/.*(?=\/(checkouts|locales))/, '')}`,
      body: typeof init.body === 'string' ? JSON.parse(init.body) : init.body,
      reply: resolve,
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
  return widgetOf(element);
}

/** Fills the page with this markup. Gives its first button, and its form's fields by name. */
export async function render(markup) {
  const main = document.querySelector('main');
  main.innerHTML = markup;
  const fields = main.querySelector('form')?.elements;
  if (markup.includes('from-form') && fields) await partLoaded('form');
  return { fields, ...(await widgetOf(main.querySelector('payflow-checkout'))) };
}

/** Waits until the widget has the code that it has asked for. */
export async function partLoaded(part) {
  const { name } = await until(() =>
    performance.getEntriesByType('resource').find(({ name }) => name.includes(`/backend/${part}.`)),
  );
  await import(name);
  await sleep(0);
}

/** Changes a field as a buyer does. */
export function type(field, value) {
  field.value = value;
  field.dispatchEvent(new InputEvent('input', { bubbles: true }));
}

async function widgetOf(element) {
  await element.updateComplete;
  const parts = (name) => [...element.shadowRoot.querySelectorAll(`[part=${name}]`)];
  const status = () => parts('status')[0].textContent.trim();
  return {
    element,
    button: parts('button')[0],
    parts,
    status,
    shows: (text) => until(() => status().includes(text)),
    actions: () => parts('action').map((action) => action.textContent.trim()),
    press: (text) =>
      parts('action')
        .find((action) => action.textContent.trim() === text)
        .click(),
  };
}

/** A button whose buyer is at PayPal in a popup, and the status request that is being held. */
export async function atPayPal(attributes) {
  return goToPayPal(await mount(attributes));
}

/** Presses the button, and lets the backend open the checkout. `sent` is what the widget asked for. */
export async function goToPayPal(widget) {
  widget.button.click();
  const created = await request('POST /checkouts');
  created.answer('open');
  (await request('GET /checkouts/c1')).answer('open');
  const held = await request('GET /checkouts/c1?seen=open');
  return { ...widget, held, sent: created.body, popup: seen.popups.at(-1) };
}

/** The review of one mug, with nothing to choose. */
export const REVIEW = {
  buyer: { name: 'Ada' },
  items: [{ name: 'Mug', quantity: 1, amount: '12.50' }],
  shippingOptions: [],
  charges: [],
  total: '12.50',
};

/** Brings the buyer back from PayPal to the review panel. */
export async function goToReview(widget, review = REVIEW) {
  widget.held.answer('review', { review });
  const pay = await until(() => widget.parts('confirm')[0]);
  return { ...widget, pay, held: await request('GET /checkouts/c1?seen=review') };
}

export const lines = () => seen.requests.map(({ line }) => line);

export const outcomes = () => seen.events.map((event) => event.type);

await loadScript();
for (const name of OUTCOMES) {
  document.addEventListener(`payflow-${name}`, (event) => seen.events.push(event));
}
navigation.addEventListener('navigate', (event) => {
  // The runner leaves for a blank page after the last test.
  if (event.destination.sameDocument || !document.querySelector('main')) return;
  seen.visits.push(event.destination.url);
  event.preventDefault();
});

beforeEach(() => {
  for (const list of Object.values(seen)) list.length = 0;
  document.body.append(document.createElement('main'));
  console.error = console.warn = (message) => seen.logs.push(message);
  window.fetch = (url, init) =>
    /\/(checkouts|locales|order)/.test(url)
      ? fakeFetch(url, init)
      : real.fetch.call(window, url, init);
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
  Object.assign(console, { error, warn });
  Object.assign(window, { fetch: real.fetch, open: real.open, setTimeout: real.setTimeout });
});
