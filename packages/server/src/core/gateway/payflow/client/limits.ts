/** In characters. The gateway's answers can be longer than what it accepts. */
const ADDRESS_LIMITS = {
  name: 32,
  street: 30,
  street2: 30,
  city: 40,
  state: 40,
  postalCode: 16,
  country: 2,
} as const;

/** Fields that are sent unaltered, so that a longer value is an error. In characters. */
export const EXACT_LIMITS = {
  PARTNER: 64,
  VENDOR: 64,
  USER: 64,
  // The gateway issued these, or is the only judge of them.
  PWD: Infinity,
  TOKEN: Infinity,
  PAYERID: Infinity,
  ORIGID: Infinity,
  ORIGPPREF: Infinity,
  BAID: Infinity,
  ORIGPROFILEID: Infinity,

  CUSTOM: 256,
  BA_CUSTOM: 255,
  // One of PayPal's tables says 9, but its own examples and live integrations send more.
  INVNUM: 127,
  CUSTREF: 12,
  BUTTONSOURCE: 32,
  CUSTIP: 15,
  EMAIL: 127,
  PHONENUM: 20,

  RETURNURL: 2048,
  CANCELURL: 2048,
  NOTIFYURL: 2048,
  ORDERURL: 127,

  LOCALECODE: 5,
  PAGESTYLE: 30,
  HDRIMG: 127,
  HDRBORDERCOLOR: 6,
  HDRBACKCOLOR: 6,
  PAYFLOWCOLOR: 6,

  SHIPTONAME: ADDRESS_LIMITS.name,
  SHIPTOSTREET: ADDRESS_LIMITS.street,
  SHIPTOSTREET2: ADDRESS_LIMITS.street2,
  SHIPTOCITY: ADDRESS_LIMITS.city,
  SHIPTOSTATE: ADDRESS_LIMITS.state,
  SHIPTOZIP: ADDRESS_LIMITS.postalCode,
  SHIPTOCOUNTRY: ADDRESS_LIMITS.country,
} as const;

/**
 * Descriptive fields, which are cut to fit. PayPal does not say whether it counts characters or
 * bytes, and cutting by UTF-8 bytes satisfies both.
 */
export const TEXT_LIMITS = {
  ORDERDESC: 127,
  L_NAME: 36,
  L_DESC: 35,
  COMMENT1: 128,
  COMMENT2: 128,
  BA_DESC: 127,
  NOTE: 255,
  MEMO: 255,
  PROFILENAME: 128,
  COMPANYNAME: 64,
} as const;

export const MAX_QUANTITY = 9_999_999_999;
