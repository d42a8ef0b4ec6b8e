/** The nearest `lang`, through shadow roots, as a tag that Intl accepts. */
export function languageOf(element: Element): string | undefined {
  const tag = element.closest('[lang]')?.getAttribute('lang');
  const { host } = element.getRootNode() as Partial<ShadowRoot>;
  if (!tag) return host && languageOf(host);
  try {
    return Intl.getCanonicalLocales(tag.replaceAll('_', '-'))[0];
  } catch {
    return undefined;
  }
}
