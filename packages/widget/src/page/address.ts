import { noteOf, REPORTED } from './tab-memory.js';

/** The backend appends this parameter when it sends the buyer back from a redirect. */
const RETURN_PARAMETER = /^([^#]*)[?&]payflow_checkout=([\w-]+)(&[^#]*)?(#.*)?$/;

/** The id of the checkout that the buyer has come back from, unless the tab has reported it. */
export function returnedId(): string | undefined {
  const id = RETURN_PARAMETER.exec(location.href)?.[2];
  return id && noteOf(id) !== REPORTED ? id : undefined;
}

/** The page's address without our parameter. URLSearchParams would re-encode the shop's own. */
export function pageUrl(): string {
  // A frame made from `srcdoc` or a blob has no address of its own, and goes by its parent's.
  const url = location.href.startsWith('http') ? location.href : document.baseURI;
  return url.replace(
    RETURN_PARAMETER,
    (_url, before: string, _id, after: string | undefined, hash: string | undefined) =>
      before + (after ?? '').replace('&', before.includes('?') ? '&' : '?') + (hash ?? ''),
  );
}

/** Tells the shop's pages apart. A router's `#/path` or `#!path` counts, and an anchor does not. */
export function pageName(): string {
  return pageUrl().replace(/#(?![/!]).*/, '');
}

/** Adds our parameter, and leaves the rest of the address as it is. */
export function withCheckoutId(url: string, id: string): string {
  return url.replace(
    /[^#]*/,
    (start) => `${start}${start.includes('?') ? '&' : '?'}payflow_checkout=${id}`,
  );
}

export function forgetReturn(): void {
  history.replaceState(history.state, '', pageUrl());
}

/** Runs the callback once the page's buttons exist and its deferred scripts have added listeners. */
export function whenPageIsReady(callback: () => void): void {
  const [timing] = performance.getEntriesByType('navigation') as PerformanceNavigationTiming[];
  if (document.readyState === 'complete' || timing?.domContentLoadedEventStart) callback();
  else document.addEventListener('DOMContentLoaded', callback);
}
