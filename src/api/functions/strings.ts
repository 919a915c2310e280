import { flatten, invoke, toColumn, type Column, type ColumnOrName, type Several } from '../column.js';
import { binary, on, operand, unary, variadic, withText, type Operand } from './call.js';

export const upper = unary('upper');
export const lower = unary('lower');
export const ucase = unary('ucase');
export const lcase = unary('lcase');
export const initcap = unary('initcap');
export const length = unary('length');
export const char_length = unary('char_length');
export const character_length = unary('character_length');
export const octet_length = unary('octet_length');
export const reverse = unary('reverse');
export const ascii = unary('ascii');
export const char = unary('char');
export const base64 = unary('base64');
export const hex = unary('hex');
export const md5 = unary('md5');
export const sha1 = unary('sha1');
export const crc32 = unary('crc32');
/** Murmur3, as Spark computes it. */
export const hash = variadic('hash');
export const xxhash64 = variadic('xxhash64');
export const left = binary('left');
export const right = binary('right');
export const repeat = binary('repeat');
export const contains = binary('contains');
export const startswith = binary('startswith');
export const endswith = binary('endswith');
export const format_number = binary('format_number');
export const sha2 = binary('sha2');
/** NULL if any argument is. */
export const concat = variadic('concat');
/** Leaves out the NULLs. */
export const concat_ws = (separator: string, ...columns: Several<ColumnOrName>): Column =>
  invoke('concat_ws', separator, ...flatten(columns).map((each) => toColumn(each)));
/** Java's `%s`, `%d`, `%x`, `%f` and `%b`, with their flags, widths and precisions. */
export const format_string = (format: string, ...columns: Several<ColumnOrName>): Column =>
  invoke('format_string', format, ...flatten(columns).map((each) => toColumn(each)));
/** The first position is 1, and a negative one counts from the end. */
export const substring = (column: ColumnOrName, position: Operand, count: Operand): Column =>
  on('substring', column, position, count);
export const substr = (column: ColumnOrName, position: Operand, count?: Operand): Column =>
  on('substr', column, position, count);
export const substring_index = (column: ColumnOrName, delimiter: string, count: number): Column =>
  invoke('substring_index', toColumn(column), delimiter, count);
export const split_part = (column: ColumnOrName, delimiter: ColumnOrName, part: Operand): Column =>
  on('split_part', column, delimiter, part);
export const replace = (column: ColumnOrName, search: ColumnOrName, replacement?: ColumnOrName): Column =>
  on('replace', column, search, replacement);
export const translate = (column: ColumnOrName, from: string, to: string): Column =>
  invoke('translate', toColumn(column), from, to);
export const instr = withText('instr');
export const locate = (part: string, column: ColumnOrName, start = 1): Column =>
  invoke('locate', part, toColumn(column), start);

const trimming =
  (name: string) =>
  (column: ColumnOrName, characters?: ColumnOrName): Column =>
    characters === undefined ? on(name, column) : on(name, characters, column);
const padding =
  (name: string) =>
  (column: ColumnOrName, width: Column | number, pad: Column | string): Column =>
    invoke(name, toColumn(column), width, pad);

export const trim = trimming('trim');
export const ltrim = trimming('ltrim');
export const rtrim = trimming('rtrim');
export const lpad = padding('lpad');
export const rpad = padding('rpad');
export const btrim = (column: ColumnOrName, characters?: ColumnOrName): Column => on('btrim', column, characters);

/** Patterns here and below are Java's regular expressions. */
export const split = (column: ColumnOrName, pattern: Column | string, limit: Operand = -1): Column =>
  invoke('split', toColumn(column), pattern, operand(limit));
export const regexp_extract = (column: ColumnOrName, pattern: string, group: number): Column =>
  invoke('regexp_extract', toColumn(column), pattern, group);
export const regexp_extract_all = (column: ColumnOrName, pattern: ColumnOrName, group?: Operand): Column =>
  on('regexp_extract_all', column, pattern, group);
export const regexp_replace = (column: ColumnOrName, pattern: Column | string, replacement: Column | string): Column =>
  invoke('regexp_replace', toColumn(column), pattern, replacement);
export const rlike = binary('rlike');
export const like = binary('like');
export const ilike = binary('ilike');
