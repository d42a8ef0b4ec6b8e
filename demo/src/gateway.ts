/** Whether the demo runs on REST, which has neither subscriptions nor the intent "order". */
export const isRest = document.documentElement.dataset.gateway === 'rest';
