const TRUST =
  "Add sslmode=verify-full&sslrootcert=FILE to DATABASE_URL, where FILE holds your database host's " +
  'CA certificate. Or set sslmode=no-verify, which encrypts but does not check who answers';

/** Each pattern is tried on an error's code and message. The first that fits counts. */
const CURES: [RegExp, string][] = [
  [/^(DEPTH_ZERO_SELF_SIGNED_CERT|SELF_SIGNED_CERT_IN_CHAIN|CERT_SIGNATURE_FAILURE) /, TRUST],
  [/^UNABLE_TO_(VERIFY_LEAF_SIGNATURE|GET_ISSUER_CERT)/, TRUST],
  [
    /^ERR_TLS_CERT_ALTNAME_INVALID /,
    'In DATABASE_URL, use a host name that the certificate lists. Or set ' +
      'uselibpqcompat=true&sslmode=verify-ca&sslrootcert=FILE, which checks the CA but not the name',
  ],
  [
    /^CERT_(HAS_EXPIRED|NOT_YET_VALID) /,
    "Check this machine's clock, and renew the database's certificate or its CA's. Until then, " +
      'sslmode=no-verify in DATABASE_URL encrypts but does not check who answers',
  ],
  [
    /does not support SSL/,
    'Turn on TLS at the database. Or, on a network that you trust, set sslmode=disable in DATABASE_URL',
  ],
  [
    /requires a valid client certificate/,
    'Add sslcert=FILE&sslkey=FILE to DATABASE_URL, with the certificate and key of this database user',
  ],
  [
    // PostgreSQL's words since version 14 and before it, and then those of poolers and hosts.
    /no encryption|SSL off|(SSL|TLS)( connection)?( is)? required|connection is insecure/i,
    'If the database takes only TLS, add sslmode=verify-full to DATABASE_URL',
  ],
  [
    /^(ENOENT|EACCES|EISDIR) \w+: .*, (open|read)/,
    'Check the files that sslrootcert, sslcert and sslkey name in DATABASE_URL',
  ],
];

/** What to do about a failure to connect, if TLS is its cause. */
export function tlsCureFor({ code, message }: NodeJS.ErrnoException): string | undefined {
  return CURES.find(([pattern]) => pattern.test(`${String(code)} ${message}`))?.[1];
}
