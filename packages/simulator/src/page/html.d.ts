/** Text that is already safe to put in a page. */
export declare class Markup {
    readonly source: string;
    constructor(source: string);
}
type Content = string | Markup | Content[] | false | undefined;
/** A template in which every string is escaped, in text and in quoted attributes alike. */
export declare function html(template: TemplateStringsArray, ...values: Content[]): Markup;
export {};
