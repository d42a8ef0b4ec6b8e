/** A buyer with no browser: the requests that the widget and PayPal's redirects would make. */
export function buyerOf({ url, simulator }) {
  const pageUrl = `${new URL(url).origin}/shop`;

  async function post(path, body, headers = {}) {
    const response = await fetch(url + path, {
      method: 'POST',
      headers: { 'content-type': 'application/json', ...headers },
      body: typeof body === 'string' ? body : JSON.stringify(body),
    });
    return { status: response.status, headers: response.headers, body: await response.json() };
  }

  const request = (fields, headers) => post('/checkouts', { pageUrl, ...fields }, headers);

  async function start(fields = {}) {
    const names = 'amount' in fields || 'order' in fields;
    const { status, body } = await request({
      ...(!names && { items: [{ sku: 'mug' }] }),
      ...fields,
    });
    if (status !== 201) throw new Error(`${status} ${JSON.stringify(body)}`);
    return body;
  }

  const visit = (address, headers) => fetch(address, { redirect: 'manual', headers });
  const view = async (id, query = '') => (await fetch(`${url}/checkouts/${id}${query}`)).json();

  /** Starts a checkout and approves it, but does not come back yet. */
  async function approve(fields, approval) {
    const checkout = await start(fields);
    return { ...checkout, returnUrl: simulator.approve(checkout.redirectUrl, approval) };
  }

  async function buy(fields, approval) {
    const { id, returnUrl } = await approve(fields, approval);
    await (await visit(returnUrl)).text();
    return view(id);
  }

  return { pageUrl, post, request, start, visit, view, approve, buy };
}
