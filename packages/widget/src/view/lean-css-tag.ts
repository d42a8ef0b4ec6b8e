// Stands in for Lit's `css-tag` module in the classic script. The element's styles are one text
// that the build has written, so Lit's guards against injected CSS would only add weight.

const sheets = new Map<string, CSSStyleSheet>();

export const unsafeCSS = String;
export const getCompatibleStyle = String;

function parse(text: string): CSSStyleSheet {
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(text);
  sheets.set(text, sheet);
  return sheet;
}

/** Adds style sheets to a shadow root. A content security policy allows those that are adopted. */
export function adoptStyles(root: ShadowRoot, styles: string[]): void {
  for (const text of styles) {
    // Safari before 16.4 cannot adopt.
    if ((root as Partial<ShadowRoot>).adoptedStyleSheets) {
      const sheet = sheets.get(text) ?? parse(text);
      root.adoptedStyleSheets = [...root.adoptedStyleSheets, sheet];
    } else {
      root.append(Object.assign(document.createElement('style'), { textContent: text }));
    }
  }
}

// Lit passes these on, and nothing in the script uses them.
export const CSSResult = undefined;
export const css = undefined;
export const supportsAdoptingStyleSheets = undefined;
