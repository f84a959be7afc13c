import { createPrivateKey, X509Certificate } from 'node:crypto';
import { createSecureContext } from 'node:tls';
import type { KeyPair } from '@shiftloop/api';
import { InvalidInput } from '@shiftloop/plant';
import { readInput } from './read-input';

/** OpenSSL's own errors name no file, and it takes a key of another type without a word. */
export function readKeyPair(certFile: string, keyFile: string): KeyPair {
  const pair = { cert: readInput(certFile), key: readInput(keyFile) };
  const certificate = orElse(
    () => new X509Certificate(pair.cert),
    () => `${certFile} holds no certificate in PEM form`,
  );
  const key = orElse(
    () => createPrivateKey(pair.key),
    () =>
      pair.key.includes('ENCRYPTED')
        ? `${keyFile} needs a passphrase: write it without one, with openssl pkey`
        : `${keyFile} holds no private key in PEM form`,
  );
  if (!certificate.checkPrivateKey(key))
    throw new InvalidInput([
      `${keyFile} is not the key of the certificate in ${certFile}. In a chain, the server's own comes first`,
    ]);
  orElse(
    () => createSecureContext(pair),
    ({ message }) => `${certFile} cannot be used as a chain in PEM form: ${message}`,
  );
  return pair;
}

function orElse<T>(read: () => T, problem: (error: Error) => string): T {
  try {
    return read();
  } catch (error) {
    throw new InvalidInput([problem(error as Error)]);
  }
}
