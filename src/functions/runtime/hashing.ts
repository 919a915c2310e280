// Spark's hashes of typed values. Each value is hashed as its bytes, with the hash so far as the seed.
import { childTypes, type Type } from '../../types/data-type.js';
import { present } from '../../types/errors.js';
import { itemsOf, type Value } from '../../types/values/value.js';
import type { JsFunction } from '../definition.js';

const SEED = 42;
const MAX_LONG_DIGITS = 18;

/** As Java's `BigInteger.toByteArray`: big-endian, and as short as the sign allows. */
function twosComplement(value: bigint): Buffer {
  let length = 1;
  while (BigInt.asIntN(8 * length, value) !== value) length++;
  const digits = BigInt.asUintN(8 * length, value).toString(16);
  return Buffer.from(digits.padStart(2 * length, '0'), 'hex');
}

function bytesOf(value: Value, type: Type): Buffer {
  if (typeof value === 'string' || value instanceof Uint8Array) return Buffer.from(value);
  if (type.kind === 'decimal' && type.precision > MAX_LONG_DIGITS) return twosComplement(value as bigint);
  const bytes = Buffer.allocUnsafe(typeof value === 'bigint' || type.kind === 'double' ? 8 : 4);
  if (typeof value === 'bigint') bytes.writeBigInt64LE(value);
  // All NaNs hash alike, and so do both zeros.
  else if (type.kind === 'double') bytes.writeDoubleLE(Number.isNaN(value) ? NaN : Number(value) || 0);
  else if (type.kind === 'float') bytes.writeFloatLE(Number.isNaN(value) ? NaN : Number(value) || 0);
  else bytes.writeInt32LE(Number(value));
  return bytes;
}

function fold<Hash>(value: Value, type: Type, seed: Hash, hash: (bytes: Buffer, seed: Hash) => Hash): Hash {
  if (value === null) return seed;
  if (!Array.isArray(value)) return hash(bytesOf(value, type), seed);
  const types = childTypes(type);
  return itemsOf<Value>(value).reduce<Hash>(
    (soFar, item, i) => fold(item, present(types[i] ?? types[0]), soFar, hash),
    seed,
  );
}

const rotate32 = (x: number, bits: number): number => (x << bits) | (x >>> (32 - bits));

/** Unlike the published Murmur3, Spark's mixes each of the last bytes as a block of its own. */
function murmur3Bytes(bytes: Buffer, seed: number): number {
  const aligned = bytes.length - (bytes.length % 4);
  let hash = seed;
  for (let at = 0; at < bytes.length; at += at < aligned ? 4 : 1) {
    const block = at < aligned ? bytes.readInt32LE(at) : bytes.readInt8(at);
    hash ^= Math.imul(rotate32(Math.imul(block, 0xcc9e2d51), 15), 0x1b873593);
    hash = (Math.imul(rotate32(hash, 13), 5) + 0xe6546b64) | 0;
  }
  hash ^= bytes.length;
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return hash ^ (hash >>> 16);
}

const [P1, P2, P3, P4, P5] = [
  0x9e3779b185ebca87n,
  0xc2b2ae3d27d4eb4fn,
  0x165667b19e3779f9n,
  0x85ebca77c2b2ae63n,
  0x27d4eb2f165667c5n,
];
const STRIPE = 32;

const low64 = (x: bigint): bigint => BigInt.asUintN(64, x);
const rotate64 = (x: bigint, bits: bigint): bigint => low64(x << bits) | (low64(x) >> (64n - bits));
const mixLane = (lane: bigint, input: bigint): bigint => low64(rotate64(lane + input * P2, 31n) * P1);

function hashStripes(bytes: Buffer, end: number, seed: bigint): bigint {
  const lanes = [seed + P1 + P2, seed + P2, seed, seed - P1].map((lane, i) => {
    for (let at = 8 * i; at < end; at += STRIPE) lane = mixLane(lane, bytes.readBigUInt64LE(at));
    return lane;
  });
  const sum = [1n, 7n, 12n, 18n].reduce((total, bits, i) => total + rotate64(present(lanes[i]), bits), 0n);
  return lanes.reduce((hash, lane) => (hash ^ mixLane(0n, lane)) * P1 + P4, sum);
}

function xxh64Bytes(bytes: Buffer, seed: bigint): bigint {
  let at = bytes.length - (bytes.length % STRIPE);
  let hash = (at > 0 ? hashStripes(bytes, at, seed) : seed + P5) + BigInt(bytes.length);
  for (; at + 8 <= bytes.length; at += 8) hash = rotate64(hash ^ mixLane(0n, bytes.readBigUInt64LE(at)), 27n) * P1 + P4;
  for (; at + 4 <= bytes.length; at += 4) hash = rotate64(hash ^ (BigInt(bytes.readUInt32LE(at)) * P1), 23n) * P2 + P3;
  for (; at < bytes.length; at++) hash = rotate64(hash ^ (BigInt(bytes.readUInt8(at)) * P5), 11n) * P1;
  hash = low64((hash ^ (low64(hash) >> 33n)) * P2);
  hash = low64((hash ^ (hash >> 29n)) * P3);
  return BigInt.asIntN(64, hash ^ (hash >> 32n));
}

export const murmur3: JsFunction = ({ types }, row: Value) => fold(row, present(types[0]), SEED, murmur3Bytes);
export const xxh64: JsFunction = ({ types }, row: Value) => fold(row, present(types[0]), BigInt(SEED), xxh64Bytes);
