/** Text that is already safe to put in a page. */
export class Markup {
  constructor(readonly source: string) {}
}

type Content = string | Markup | Content[] | false | undefined;

/** A template in which every string is escaped, in text and in quoted attributes alike. */
export function html(template: TemplateStringsArray, ...values: Content[]): Markup {
  return new Markup(String.raw({ raw: template }, ...values.map(render)));
}

function render(content: Content): string {
  if (!content) return '';
  if (content instanceof Markup) return content.source;
  if (Array.isArray(content)) return content.map(render).join('');
  return content.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}
