import { type Checkout } from '../checkouts.js';
export declare const CONTENT_SECURITY_POLICY: string;
/** The form has no action, so it posts to the page's own URL wherever that is mounted. */
export declare function approvalPage({ terms, state }: Checkout, commit: boolean): string;
export declare function noticePage(title: string, message: string, shopUrl?: string): string;
