import type { TemplateResult } from 'lit';
import type { Action, Notice } from '../actions/action.js';
import type { Session } from '../api/records.js';

/** What the frame gives a screen. */
export interface ScreenContext {
  session: Session;
  /** The part of the address after the screen's name. */
  id: string;
  query: Partial<Record<string, string>>;
  /** Opens the dialog. */
  confirm: (action: Action) => void;
  /** Does something that needs no confirming, reads the screen again and shows the notice. */
  run: (work: () => Promise<Notice>) => void;
}

export interface View {
  title: string;
  content: TemplateResult;
}

/** A screen reads what it needs from the server, and keeps nothing: its state is in the address. */
export type Screen = (context: ScreenContext) => Promise<View>;

export function linkTo(path: string, query: ScreenContext['query'] = {}): string {
  const pairs = Object.entries(query).filter((pair): pair is [string, string] => Boolean(pair[1]));
  return `#/${path}${pairs.length > 0 ? '?' : ''}${new URLSearchParams(pairs).toString()}`;
}
