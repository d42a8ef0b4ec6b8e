let isHandled = false;

/**
 * A service worker may answer the backend's return URL with the shop's page, so that the backend
 * never hears of the approval. Such a worker lets `fetch` through, so this requests the URL again.
 * If the backend does not redirect, `takeUp` gets the checkout's id.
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
      // Close a popup, whose opener reports the outcome. A tab with a history ignores `close()`.
      close();
      takeUp(id);
    })
    .catch(() => takeUp(id));
}
