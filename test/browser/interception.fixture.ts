/**
 * Call this before loading a page whose requests `page.route()` will later catch. The first route
 * switches Chromium's interception on, and is acknowledged before a loaded page has heard of it. A
 * key or a click can overtake that news, and its request then escapes the route. With one route in
 * place from the start, adding or removing another changes nothing in the browser.
 */
export const keepIntercepting = (page) =>
  page.route('**/never-requested', (route) => route.abort());

/** Holds the next such request. Once that is arranged, `held` is a promise of its route. */
export async function holdRequest(page, url) {
  let resolve;
  const held = new Promise((each) => (resolve = each));
  await page.route(url, resolve, { times: 1 });
  return { held };
}
