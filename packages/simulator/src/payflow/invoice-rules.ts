import {
  checkedLater,
  like,
  oneOf,
  reference,
  text,
  time,
  url,
  type FieldRules,
  type Rule,
} from './value-rules.js';

const each = (names: string[], rule: Rule): FieldRules =>
  Object.fromEntries(names.map((name) => [name, rule]));

const country = like(/^[A-Z][A-Z\d]$/, 'a two-letter country code');

/** For a free-text field whose limit under Express Checkout is not known. */
const remark = text(255);

const AMOUNTS = each(
  ['AMT', 'CURRENCY', 'ITEMAMT', 'TAXAMT', 'FREIGHTAMT', 'HANDLINGAMT', 'INSURANCEAMT', 'DISCOUNT'],
  checkedLater,
);

const REFERENCES: FieldRules = {
  ORDERDESC: text(127),
  CUSTOM: text(256),
  INVNUM: text(127),
  CUSTREF: reference,
  COMMENT1: text(128),
  COMMENT2: text(128),
  STARTTIME: time,
  ENDTIME: time,
  TAXEXEMPT: oneOf('Y', 'N'),
  ...each(
    ['ORDERID', 'PONUM', 'INVOICEDATE', 'ORDERDATE', 'ORDERTIME', 'MERCHDESCR', 'MERCHSVC'],
    remark,
  ),
  ...each(['DESC', 'DESC1', 'DESC2', 'DESC3', 'DESC4'], remark),
  ...each(
    Array.from({ length: 10 }, (_, index) => `USER${index + 1}`),
    remark,
  ),
};

/** A final `n` stands for the number of a line. */
export const LINES: FieldRules = {
  L_NAMEn: text(36),
  L_DESCn: text(35),
  L_COSTn: checkedLater,
  L_TAXAMTn: checkedLater,
  L_QTYn: like(/^[1-9]\d{0,9}$/, 'a whole number above zero'),
  ...each(
    [
      'L_ITEMNUMBERn',
      'L_SKUn',
      'L_UPCn',
      'L_UOMn',
      'L_PRODCODEn',
      'L_COMMCODEn',
      'L_CATALOGNUMn',
      'L_MANUFACTURERn',
      'L_TYPEn',
    ],
    remark,
  ),
};

const RECIPIENT: FieldRules = {
  SHIPTONAME: text(32),
  SHIPTOSTREET: text(30),
  SHIPTOSTREET2: text(30),
  SHIPTOCITY: text(40),
  SHIPTOSTATE: text(40),
  SHIPTOZIP: text(16),
  SHIPTOCOUNTRY: country,
  SHIPTOEMAIL: text(127),
  ...each(['SHIPTOFIRSTNAME', 'SHIPTOMIDDLENAME', 'SHIPTOLASTNAME'], text(32)),
  ...each(['PHONENUM', 'SHIPTOPHONE', 'SHIPTOPHONE2', 'SHIPTOPHONENUM'], text(20)),
  ...each(['SHIPCARRIER', 'SHIPMETHOD', 'SHIPFROMZIP'], remark),
};

const PAYER: FieldRules = {
  EMAIL: text(127),
  BILLTOEMAIL: text(127),
  BILLTOCOUNTRY: country,
  COMPANYNAME: text(64),
  ...each(['BILLTOPHONENUM', 'BILLTOPHONE2', 'BILLTOFAX'], text(20)),
  ...each(
    ['FIRSTNAME', 'MIDDLENAME', 'LASTNAME', 'STREET', 'STREET2', 'CITY', 'STATE', 'ZIP'].flatMap(
      (name) => [name, `BILLTO${name}`],
    ),
    remark,
  ),
  ...each(['CUSTCODE', 'CUSTID', 'CUSTHOSTNAME', 'CUSTBROWSER'], remark),
};

const BROWSER: FieldRules = {
  NOTIFYURL: url(2048),
  BUTTONSOURCE: text(32),
  CUSTIP: like(/^\d{1,3}(?:\.\d{1,3}){3}$/, 'a dotted IPv4 address'),
  ...each(['BROWSERTIME', 'BROWSERCOUNTRYCODE', 'BROWSERUSERAGENT', 'MERCHANTSESSIONID'], remark),
};

/** Every call accepts these, because PayPal's SDK sends its whole Invoice object with any call. */
export const INVOICE: FieldRules = {
  ...AMOUNTS,
  ...REFERENCES,
  ...LINES,
  ...RECIPIENT,
  ...PAYER,
  ...BROWSER,
};
