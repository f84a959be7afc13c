import { DAY } from '@shiftloop/plant';

// JSON has no times or decimals, so Avro and Kafka Connect write them as numbers and bytes.

export function instantOf(milliseconds: number): string {
  return new Date(Math.round(milliseconds)).toISOString();
}

/** The reading of a clock whose zone is not known, so without an offset. */
export function localTimeOf(milliseconds: number): string {
  return instantOf(milliseconds).slice(0, -1);
}

export function dateOf(days: number): string {
  return instantOf(days * DAY).slice(0, 10);
}

const LONGEST_DECIMAL = 64;

/** From a big-endian integer in two's complement, and the number of digits after the point. */
export function decimalOf(bytes: Buffer, scale: number): number {
  if (bytes.length > LONGEST_DECIMAL) throw new Error('a decimal is too long');
  const digits = BigInt.asIntN(8 * bytes.length, BigInt(`0x0${bytes.toString('hex')}`));
  return Number(`${digits}e${-scale}`);
}
