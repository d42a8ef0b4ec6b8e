export type Field = [name: string, value: string];

/** Finds the element's form in the DOM, since Safari before 16.4 ties no custom element to a form. */
export function formOf(element: Element): HTMLFormElement | null | undefined {
  const id = element.getAttribute('form');
  const start = id ? (element.getRootNode() as Partial<Document>).getElementById?.(id) : element;
  return start?.closest('form');
}
