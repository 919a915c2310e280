import { createHash } from 'node:crypto';

import { BINARY, INT, STRING } from '../../types/data-type.js';
import type { JsFunction, ScalarFunction } from '../definition.js';
import { native } from '../shorthand.js';

const sha2: JsFunction = (_, bytes: Uint8Array, bits: number) =>
  [224, 384, 512].includes(bits) ? createHash(`sha${bits}`).update(bytes).digest('hex') : null;

export const hashes: readonly ScalarFunction[] = [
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
