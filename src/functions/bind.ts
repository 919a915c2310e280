// Checks a call against its row: the number of arguments, their types, and the result.
import { sameShape, type Type } from '../types/data-type.js';
import { AnalysisException, present, unsupported } from '../types/errors.js';
import { sqlName } from '../types/type-text.js';
import { coerceTo } from './cast.js';
import { castsImplicitly, commonType } from './coercion.js';
import type { Binder, FunctionRow, Parameter } from './definition.js';
import { hasAggregate, type Expr, type Semantics } from './expression.js';
import { literalLabel } from './literal-label.js';
import { functionNamed } from './table.js';

/** An expression, with the name that Spark gives its column. */
export interface Bound {
  readonly expr: Expr;
  readonly label: string;
}

export interface Modifiers {
  readonly distinct?: boolean;
  readonly filter?: Bound;
}

function checkArity(row: FunctionRow, name: string, count: number): void {
  const least = row.params.length - (row.defaults?.length ?? 0) - (row.optional ?? 0);
  const most = row.variadic ? Infinity : row.params.length;
  if (count >= least && count <= most) return;
  if (count > most && count <= most + (row.refusedArguments ?? 0))
    throw unsupported(`\`${name}\` with ${count} arguments`);
  const wanted = least === most ? String(least) : most === Infinity ? `${least} or more` : `${least} to ${most}`;
  const example = row.example ? ` For example: ${row.example[0]}` : '';
  throw new AnalysisException(
    'WRONG_NUM_ARGS.WITHOUT_SUGGESTION',
    `\`${name}\` takes ${wanted} argument${wanted === '1' ? '' : 's'}, and was given ${count}.${example}`,
  );
}

function makeBinder(semantics: Semantics, label: string): Binder {
  const binder: Binder = {
    ...semantics,
    call: (name, ...args) => apply(functionNamed(name), args, semantics, binder, {}),
    cast: (expr, type) => coerceTo(expr, type, semantics),
    widen(args, options) {
      const types = args.map((arg) => arg.type);
      const type = commonType(types, { ansi: semantics.ansi, promoteStrings: options?.promoteStrings ?? true });
      if (type) return args.map((arg) => binder.cast(arg, type));
      return binder.mismatch(
        'DATA_DIFF_TYPES',
        `the types ${[...new Set(types.map(sqlName))].join(' and ')} do not meet. Cast one of them`,
      );
    },
    mismatch(condition, reason) {
      throw new AnalysisException(
        `DATATYPE_MISMATCH.${condition}`,
        `Cannot resolve "${label.slice(0, 300)}": ${reason}.`,
      );
    },
  };
  return binder;
}

function fit(arg: Expr, parameter: Parameter, position: number, name: string, binder: Binder): Expr {
  const isFamily = 'accepts' in parameter;
  if (isFamily ? parameter.accepts(arg.type) : sameShape(arg.type, parameter)) return arg;
  if (isFamily && parameter.refuses?.includes(arg.type.kind))
    throw unsupported(`${sqlName(arg.type)} as argument ${position + 1} of \`${name}\``);
  const target: Type | undefined = isFamily ? parameter.otherwise : parameter;
  if (target && castsImplicitly(arg.type, target, binder.ansi)) return binder.cast(arg, target);
  const wanted = isFamily ? parameter.name : sqlName(parameter);
  return binder.mismatch(
    'UNEXPECTED_INPUT_TYPE',
    `argument ${position + 1} must be ${wanted}, and is ${sqlName(arg.type)}`,
  );
}

function missingDefaults(row: FunctionRow, given: number): readonly Expr[] {
  const missing = row.params.length - given;
  return missing > 0 ? (row.defaults?.slice(-missing) ?? []) : [];
}

function apply(
  row: FunctionRow,
  given: readonly Expr[],
  semantics: Semantics,
  binder: Binder,
  modifiers: Modifiers,
): Expr {
  const all = [...given, ...missingDefaults(row, given.length)];
  const fitted = all.map((arg, i) => fit(arg, present(row.params[i] ?? row.params.at(-1)), i, row.name, binder));
  const args = row.prepare?.(binder, fitted) ?? fitted;
  if ('rewrite' in row) return row.rewrite(binder, ...args);
  const type = typeof row.returns === 'function' ? row.returns(...args) : row.returns;
  const declared = typeof row.nullable === 'function' ? row.nullable(args, semantics) : row.nullable;
  const call = { name: row.name, args, semantics, type };
  if ('sql' in row) return { kind: 'call', ...call, nullable: declared ?? args.some((arg) => arg.nullable) };
  const filter = modifiers.filter ? { filter: modifiers.filter.expr } : {};
  return { kind: 'aggregate', ...call, nullable: declared ?? true, distinct: modifiers.distinct ?? false, ...filter };
}

function checkModifiers(row: FunctionRow, name: string, args: readonly Bound[], { distinct, filter }: Modifiers): void {
  if (!('states' in row)) {
    if (!distinct && !filter) return;
    throw new AnalysisException(
      'INVALID_SQL_SYNTAX.FUNCTION_WITH_UNSUPPORTED_SYNTAX',
      `\`${name}\` is not an aggregate, so it takes no ${distinct ? 'DISTINCT' : 'FILTER'}.`,
    );
  }
  if ([...args, ...(filter ? [filter] : [])].some(({ expr }) => hasAggregate(expr))) {
    throw new AnalysisException(
      'NESTED_AGGREGATE_FUNCTION',
      `\`${name}\` has an aggregate inside it. Compute the inner one in a subquery.`,
    );
  }
  if (filter && filter.expr.type.kind !== 'boolean') {
    throw new AnalysisException(
      'INVALID_AGGREGATE_FILTER.NOT_BOOLEAN',
      `The FILTER "${filter.label}" must be a BOOLEAN.`,
    );
  }
}

/** Binds a call that the user wrote. */
export function bindCall(
  calledAs: string,
  args: readonly Bound[],
  semantics: Semantics,
  modifiers: Modifiers = {},
): Bound {
  const name = calledAs.toLowerCase();
  const row = functionNamed(name);
  checkArity(row, name, args.length);
  checkModifiers(row, name, args, modifiers);
  const exprs = args.map(({ expr }) => expr);
  const labels = [
    ...args.map(({ label }, i) => (i === 0 && modifiers.distinct ? `DISTINCT ${label}` : label)),
    ...missingDefaults(row, args.length).map((value) =>
      value.kind === 'literal' ? literalLabel(value, semantics.zone) : '',
    ),
  ];
  const call = row.label?.(labels, { name, args: exprs }) ?? `${name}(${labels.join(', ')})`;
  const label = modifiers.filter ? `${call} FILTER (WHERE ${modifiers.filter.label})` : call;
  return { expr: apply(row, exprs, semantics, makeBinder(semantics, label), modifiers), label };
}

/** Binds a call that the engine makes for its own ends. */
export function call(name: string, args: readonly Expr[], semantics: Semantics): Expr {
  return makeBinder(semantics, name).call(name, ...args);
}
