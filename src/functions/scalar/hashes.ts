import { createHash } from 'node:crypto';
import { crc32 } from 'node:zlib';

import { BINARY, INT, isOrderable, LONG, STRING, type Type } from '../../types/data-type.js';
import type { JsFunction, ScalarFunction } from '../definition.js';
import { murmur3, xxh64 } from '../runtime/hashing.js';
import { ANY, asOneStruct, native, viaJs } from '../shorthand.js';

const sha2: JsFunction = (_, bytes: Uint8Array, bits: number) =>
  [224, 384, 512].includes(bits) ? createHash(`sha${bits}`).update(bytes).digest('hex') : null;

function ofValues(name: string, returns: Type, run: JsFunction, shown: string): ScalarFunction {
  return {
    name,
    example: [`${name}('fire', 7)`, shown],
    params: [ANY],
    variadic: true,
    prepare: (b, args) =>
      args.every(({ type }) => isOrderable(type)) ? args : b.mismatch('HASH_MAP_TYPE', 'a MAP cannot be hashed'),
    returns,
    nullable: false,
    total: true,
    sql: (q, ...args) => q.js(run, returns, [asOneStruct(q, args)]),
  };
}

export const hashes: readonly ScalarFunction[] = [
  ofValues('hash', INT, murmur3, '-1531046951'),
  ofValues('xxhash64', LONG, xxh64, '-1051707205989767213'),
  {
    name: 'crc32',
    example: ["crc32('fire')", '1490946511'],
    params: [BINARY],
    returns: LONG,
    total: true,
    sql: viaJs((_, bytes: Uint8Array) => BigInt(crc32(bytes))),
  },
  {
    name: 'md5',
    example: ["left(md5('fire'), 8)", '015f28b9'],
    params: [BINARY],
    returns: STRING,
    total: true,
    sql: native('md5'),
  },
  {
    name: 'sha1',
    aliases: ['sha'],
    example: ["length(sha1('fire'))", '40'],
    params: [BINARY],
    returns: STRING,
    total: true,
    sql: native('sha1'),
  },
  {
    name: 'sha2',
    example: ["length(sha2('fire', 512))", '128'],
    params: [BINARY, INT],
    returns: STRING,
    nullable: true,
    total: true,
    sql: (q, bytes, bits) => `CASE WHEN ${bits} IN (0, 256) THEN sha256(${bytes}) ELSE ${q.js(sha2)} END`,
  },
];
