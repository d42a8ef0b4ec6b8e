import type { Core } from '../../core/index.js';

/** A mail in plain text, before it is addressed. */
export interface Letter {
  subject: string;
  paragraphs: Paragraph[];
}

/** Its lines. Those that are empty or missing are left out. */
export type Paragraph = (string | false | undefined)[];

/** What breaks a line, or reorders the text around it. */
const UNSAFE = /[\p{Cc}\p{Zl}\p{Zp}\u202a-\u202e\u2066-\u2069]+/gu;

export function oneLine(text: string): string {
  return text.replace(UNSAFE, ' ');
}

/** Each line stays one line, so that a buyer's words cannot pass for a line of ours. */
export function bodyOf({ paragraphs }: Letter): string {
  const texts = paragraphs.map((lines) =>
    lines.flatMap((line) => (line ? oneLine(line) : [])).join('\n'),
  );
  return `${texts.filter(Boolean).join('\n\n')}\n`;
}

/** What a letter is written from. */
export type MailParts = Pick<Core, 'settings' | 'checkouts' | 'events'>;
