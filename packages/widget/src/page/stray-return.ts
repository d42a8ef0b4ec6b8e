let isHandled = false;

/**
 * A service worker may answer the backend's return address with the shop's page, so that the backend
 * never hears of the approval. It lets a request from a script through, which this makes in its place.
 * If that leads nowhere else, `takeUp` gets the checkout's id.
 */
export function completeStrayReturn(endpoint: string, takeUp: (id: string) => void): void {
  // The address as it was loaded, which a router may have replaced since.
  const url = performance.getEntriesByType('navigation')[0]?.name ?? '';
  const [, base, id] = /(.*\/)checkouts\/([\w-]+)\/(return|cancel|review)\b/.exec(url) ?? [];
  if (!id || isHandled || base !== new URL(`${endpoint}/`, url).href) return;
  isHandled = true;
  void fetch(url)
    .then((response) => {
      if (response.redirected) {
        location.replace(response.url);
        return;
      }
      // A popup has done its job, and its opener reports. A tab with a history stays open.
      close();
      takeUp(id);
    })
    .catch(() => takeUp(id));
}
