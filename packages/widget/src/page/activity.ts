/** How often the buyer has typed or clicked in the page, other than on a checkout button. */
export let activity = 0;

function count(event: Event): void {
  const isOurs = event
    .composedPath()
    .some((node) => (node as Element).localName === 'payflow-checkout');
  // Do not count the second click of a double click on the shop's own button.
  if (!isOurs && !((event as UIEvent).detail > 1)) activity++;
}

export function watchActivity(): void {
  addEventListener('input', count, true);
  addEventListener('click', count, true);
}
