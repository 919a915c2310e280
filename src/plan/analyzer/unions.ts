import { coerceTo } from '../../functions/cast.js';
import { commonType } from '../../functions/coercion.js';
import { literal, newAttribute, type Attribute, type Expr } from '../../functions/expression.js';
import { childTypes, findType, sameShape, structOf, VOID, type Type } from '../../types/data-type.js';
import { AnalysisException, present, unsupported } from '../../types/errors.js';
import { firstDuplicate, quoteName, sameName } from '../../types/names.js';
import { sqlName } from '../../types/type-text.js';
import type { Plan } from '../plan.js';
import type { RelationOf } from '../unresolved.js';
import { named, nameOf, type Context, type Scope } from './scope.js';

const attributesOf = (scope: Scope): Attribute[] => scope.columns.map(({ attribute }) => attribute);

function byPosition(inputs: readonly Scope[]): { names: string[]; rows: Expr[][] } {
  const names = present(inputs[0]).columns.map(nameOf);
  const odd = inputs.find(({ columns }) => columns.length !== names.length);
  if (odd)
    throw new AnalysisException(
      'NUM_COLUMNS_MISMATCH',
      `The inputs of a union must have as many columns, and have ${names.length} and ${odd.columns.length}.`,
    );
  return { names, rows: inputs.map(attributesOf) };
}

function byName(inputs: readonly Scope[], allowMissing: boolean): { names: string[]; rows: Expr[][] } {
  const names: string[] = [];
  for (const input of inputs) {
    const repeated = firstDuplicate(input.columns.map(nameOf));
    if (repeated !== undefined)
      throw new AnalysisException(
        'COLUMN_ALREADY_EXISTS',
        `unionByName met two columns named ${quoteName(repeated)}. Rename one.`,
      );
    names.push(...input.columns.map(nameOf).filter((name) => !names.some((known) => sameName(known, name))));
  }
  const pick = (input: Scope, name: string): Expr => {
    const found = attributesOf(input).find((attribute) => sameName(attribute.name, name));
    if (found || allowMissing) return found ?? literal(null, VOID);
    throw new AnalysisException(
      'UNRESOLVED_COLUMN_AMONG_FIELD_NAMES',
      `One side of unionByName has no column ${quoteName(name)} among [${input.columns.map(nameOf).join(', ')}]. Pass { allowMissingColumns: true } to fill it with NULL.`,
    );
  };
  return { names, rows: inputs.map((input) => names.map((name) => pick(input, name))) };
}

/** `type`, with the field names of `model`. */
function namedLike(type: Type, model: Type): Type {
  const inner = (i: number): Type => namedLike(present(childTypes(type)[i]), present(childTypes(model)[i]));
  if (type.kind === 'array') return { ...type, element: inner(0) };
  if (type.kind === 'map') return { ...type, key: inner(0), value: inner(1) };
  if (type.kind !== 'struct' || model.kind !== 'struct') return type;
  return structOf(type.fields.map((member, i) => ({ ...member, name: present(model.fields[i]).name, type: inner(i) })));
}

function columnType(name: string, types: readonly Type[], matchesNames: boolean, context: Context): Type {
  const first = present(types[0]);
  const aligned = matchesNames ? types : types.map((type) => (sameShape(type, first) ? namedLike(type, first) : type));
  const type = commonType(aligned, { ansi: context.semantics.ansi, promoteStrings: true });
  if (type) return type;
  if (matchesNames && types.every((each) => findType(each, ({ kind }) => kind === 'struct'))) {
    throw unsupported(
      `unionByName of structs whose fields differ in name or order, as in ${quoteName(name)}`,
      'Select the fields in one order.',
    );
  }
  throw new AnalysisException(
    'INCOMPATIBLE_COLUMN_TYPE',
    `In the union, the column ${quoteName(name)} is ${[...new Set(types.map(sqlName))].join(' and ')}. Cast one side.`,
  );
}

/** An input that is itself a union, with its columns unchanged, gives its own branches: a long chain stays shallow. */
function branchesOf({ plan }: Scope, names: readonly string[], exprs: readonly Expr[]): readonly Plan[] {
  const isUnchanged = (output: readonly Attribute[]): boolean =>
    output.length === exprs.length && exprs.every((expr, i) => expr.kind === 'attribute' && expr.id === output[i]?.id);
  if (plan.kind === 'union' && isUnchanged(plan.output)) return plan.inputs;
  return [{ kind: 'project', input: plan, columns: exprs.map((expr, i) => named(present(names[i]), expr)) }];
}

export function union(relation: RelationOf<'union'>, inputs: readonly Scope[], context: Context): Scope {
  const { names, rows } = relation.byName ? byName(inputs, relation.byName === 'allowMissing') : byPosition(inputs);
  const columns = names.map((name, i) => {
    const given = rows.map((row) => present(row[i]));
    const type = columnType(
      name,
      given.map((expr) => expr.type),
      relation.byName !== undefined,
      context,
    );
    const exprs = given.map((expr) => coerceTo(expr, type, context.semantics));
    return { exprs, attribute: newAttribute(name, { type, nullable: exprs.some((expr) => expr.nullable) }) };
  });
  const plans = inputs.flatMap((input, side) =>
    branchesOf(
      input,
      names,
      columns.map(({ exprs }) => present(exprs[side])),
    ),
  );
  const output = columns.map(({ attribute }) => attribute);
  // As in Spark, the first input's columns name the union's.
  const renamed = new Map(
    present(rows[0]).flatMap((expr, i) => (expr.kind === 'attribute' ? [[expr.id, present(output[i])] as const] : [])),
  );
  const lineage = { inputs: inputs.slice(0, 1).flatMap((input) => input.lineage ?? []), renamed };
  return {
    plan: { kind: 'union', output, inputs: plans },
    columns: output.map((attribute, i) => ({ ...inputs[0]?.columns[i], attribute })),
    lineage,
  };
}
