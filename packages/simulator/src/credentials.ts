export interface Credentials {
  partner: string;
  vendor: string;
  user: string;
  password: string;
}

/** The login that the simulator takes unless it is given another. It opens no real account. */
export const SIMULATOR_CREDENTIALS: Readonly<Credentials> = Object.freeze({
  partner: 'PayPal',
  vendor: 'simulator-vendor',
  user: 'simulator-user',
  password: 'simulator-password',
});

export interface RestLogin {
  clientId: string;
  clientSecret: string;
  /** The id of the webhook that posts to `webhookUrl`. */
  webhookId: string;
}

/** The REST app that the simulator knows unless it is given another. */
export const SIMULATOR_REST_LOGIN: Readonly<RestLogin> = Object.freeze({
  clientId: 'simulator-client-id',
  clientSecret: 'simulator-client-secret',
  webhookId: 'SIMULATORWEBHOOK1',
});
