import type { ReactiveControllerHost } from 'lit';
import type { PurchaseSource } from './purchase-source.js';

/** All that a flow needs of its element. */
export interface FlowHost extends PurchaseSource, ReactiveControllerHost {
  endpoint?: string;
  mode?: string;
  texts?: unknown;
  start(): void;
}
