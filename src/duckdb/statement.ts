import type { JsContext, JsFunction, TypedSql } from '../functions/definition.js';
import type { Semantics } from '../functions/expression.js';
import type { Type } from '../types/data-type.js';
import { typed } from './physical-types.js';
import { quoteText } from './quoting.js';

/** A JavaScript function as one statement calls it. */
export interface JsCall {
  readonly name: string;
  readonly run: JsFunction;
  readonly context: JsContext;
}

/** SQL, and the functions that must be registered before it runs. */
export interface Sql {
  readonly text: string;
  readonly calls: readonly JsCall[];
}

/** Longer SQL is named and not repeated, or nested templates would grow without bound. */
const MAX_REPEATED_LENGTH = 120;

const namesByFunction = new WeakMap<JsFunction, Map<string, string>>();
let registered = 0;

function nameFor(run: JsFunction, context: JsContext): string {
  const names = namesByFunction.get(run) ?? new Map<string, string>();
  const key = JSON.stringify(context);
  const name = names.get(key) ?? `js_${registered++}`;
  namesByFunction.set(run, names.set(key, name));
  return name;
}

/** The state of one statement while it is printed, and the constructs that need it. */
export class Statement {
  private readonly calls = new Map<string, JsCall>();
  private names = 0;

  finish(text: string): Sql {
    return { text, calls: [...this.calls.values()] };
  }

  fresh(prefix: string): string {
    return `${prefix}${this.names++}`;
  }

  js(run: JsFunction, { ansi, zone }: Semantics, returns: Type, args: readonly TypedSql[]): string {
    const context = { ansi, zone, returns, types: args.map(([, type]) => type) };
    const name = nameFor(run, context);
    this.calls.set(name, { name, run, context });
    return `${name}(${args.map(([sql, type]) => typed(sql, type)).join(', ')})`;
  }

  /** Fills a template with values. One that is long and used twice, or that `mustName` picks, is computed once, first. */
  fill(
    values: readonly string[],
    template: (...names: string[]) => string,
    mustName: (value: string) => boolean = () => false,
  ): string {
    const own = this.fresh('');
    const marks = new RegExp(`\x01${own}:(\\d+)\x02`, 'g');
    const body = template(...values.map((_, i) => `\x01${own}:${i}\x02`));
    const uses = values.map(() => 0);
    for (const [, i] of body.matchAll(marks)) uses[Number(i)] = (uses[Number(i)] ?? 0) + 1;
    const names = values.map((value, i) =>
      mustName(value) || ((uses[i] ?? 0) > 1 && value.length > MAX_REPEATED_LENGTH) ? this.fresh('v') : value,
    );
    const filled = body.replace(marks, (_, i: string) => names[Number(i)] ?? '');
    return values.reduceRight(
      (inner, value, i) => (names[i] === value ? inner : `list_transform([${value}], lambda ${names[i]}: ${inner})[1]`),
      `(${filled})`,
    );
  }

  /** The values are computed outside the TRY, so that their own errors are still raised. */
  attempt(values: readonly string[], body: (...names: string[]) => string): string {
    return this.fill(
      values,
      (...names) => `TRY(${body(...names)})`,
      (value) => !/^\w+$/.test(value),
    );
  }

  fail(condition: string, message: string, values: readonly string[]): string {
    const pieces = `[${condition}] ${message}`.split('{}').map(quoteText);
    return `error(concat(${pieces.flatMap((piece, i) => [piece, ...values.slice(i, i + 1)]).join(', ')}))`;
  }

  mapList(list: string, change: (item: string) => string): string {
    const item = this.fresh('v');
    const changed = change(item);
    return changed === item ? list : `list_transform(${list}, lambda ${item}: ${changed})`;
  }

  /** A new struct made from an old one, and NULL if that is. */
  mapStruct(struct: string, fields: readonly (readonly [name: string, make: (struct: string) => string])[]): string {
    return this.fill(
      [struct],
      (old) =>
        `CASE WHEN ${old} IS NOT NULL THEN struct_pack(${fields.map(([name, make]) => `${name} := ${make(old)}`).join(', ')}) END`,
    );
  }

  mapMap(map: string, key: (sql: string) => string, value: (sql: string) => string): string {
    const pair = (entry: string): string =>
      `struct_pack(k := ${key(`struct_extract(${entry}, 'key')`)}, v := ${value(`struct_extract(${entry}, 'value')`)})`;
    return `map_from_entries(${this.mapList(`map_entries(${map})`, pair)})`;
  }

  /** Inside an array or a struct, DuckDB puts NULL last and Spark puts it first. */
  orderKey(sql: string, type: Type): string {
    const member = (inner: string, innerType: Type): string =>
      `struct_pack(known := ${inner} IS NOT NULL, v := ${this.orderKey(inner, innerType)})`;
    if (type.kind === 'array') return this.mapList(sql, (item) => member(item, type.element));
    if (type.kind !== 'struct') return sql;
    return this.mapStruct(
      sql,
      type.fields.map((each, i) => [`f${i}`, (struct) => member(`struct_extract(${struct}, 'f${i}')`, each.type)]),
    );
  }
}
