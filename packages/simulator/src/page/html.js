/** Text that is already safe to put in a page. */
export class Markup {
    source;
    constructor(source) {
        this.source = source;
    }
}
/** A template in which every string is escaped, in text and in quoted attributes alike. */
export function html(template, ...values) {
    return new Markup(String.raw({ raw: template }, ...values.map(render)));
}
function render(content) {
    if (!content)
        return '';
    if (content instanceof Markup)
        return content.source;
    if (Array.isArray(content))
        return content.map(render).join('');
    return content.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}
