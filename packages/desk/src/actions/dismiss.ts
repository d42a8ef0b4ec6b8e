import type { Alert, Order, Profile } from '../api/records.js';
import { alertTitle } from '../words/orders.js';
import { on, type Action } from './action.js';

export function dismiss(record: Order | Profile, alert: Alert): Action {
  return {
    ...on(record, 'dismiss'),
    title: 'Dismiss this alert',
    explanation: `${alertTitle(alert, record)}. Dismiss this once you have dealt with it another way, or accept it. No money moves.`,
    body: () => ({ alertId: alert.id }),
    verb: 'Dismiss',
    done: 'The alert is dismissed.',
  };
}
