import { AnalysisException, at } from '../../types/errors.js';
import { checkNesting, MAX_PLAN_DEPTH } from '../../types/limits.js';
import { didYouMean, quoteName } from '../../types/names.js';
import type { Frame, Relation, RelationOf } from '../unresolved.js';

/** A DataFrame's view is fixed when it is made. One made in SQL follows the views that it names, as in Spark. */
export interface View {
  readonly frame: Frame;
  readonly bound: boolean;
}

/** By name, in lower case. */
export type Views = ReadonlyMap<string, View>;

/** Replaces the name of each view and CTE with its definition. */
export function bindViews(root: Relation, views: Views): Relation {
  const opened = new Map<string, Relation | undefined>();

  function viewNamed(table: RelationOf<'table'>, ctes: ReadonlyMap<string, Relation>, depth: number): Relation {
    const { parts } = table;
    const key = parts.length === 1 ? (parts[0] ?? '').toLowerCase() : undefined;
    const [cte, view] = key === undefined ? [] : [ctes.get(key), views.get(key)];
    if (cte) return cte;
    if (!view || key === undefined) return { ...table, known: [...ctes.keys(), ...views.keys()] };
    if (view.bound) return view.frame;
    if (!opened.has(key)) {
      opened.set(key, undefined);
      opened.set(key, { ...view.frame, input: bind(view.frame.input, new Map(), depth + 1) });
    }
    const definition = opened.get(key);
    if (definition) return definition;
    throw new AnalysisException(
      'RECURSIVE_VIEW',
      `The view ${quoteName(key)} is defined by itself. Give the new one another name.`,
    );
  }

  function bind(relation: Relation, ctes: ReadonlyMap<string, Relation>, depth: number): Relation {
    checkNesting(depth, 'query', MAX_PLAN_DEPTH);
    const inner = (input: Relation): Relation => bind(input, ctes, depth + 1);
    switch (relation.kind) {
      case 'table':
        return at(relation.origin, () => ({
          kind: 'alias',
          name: relation.parts.at(-1) ?? '',
          input: viewNamed(relation, ctes, depth),
        }));
      case 'with': {
        const visible = new Map(ctes);
        for (const { name, query } of relation.ctes) visible.set(name.toLowerCase(), bind(query, visible, depth + 1));
        return bind(relation.input, visible, depth + 1);
      }
      case 'join':
        return { ...relation, inputs: [inner(relation.inputs[0]), inner(relation.inputs[1])] };
      case 'union':
        return { ...relation, inputs: relation.inputs.map(inner) };
      default:
        return 'input' in relation ? { ...relation, input: inner(relation.input) } : relation;
    }
  }

  return bind(root, new Map(), 0);
}

export function missingTable({ parts, known = [] }: Pick<RelationOf<'table'>, 'parts' | 'known'>): AnalysisException {
  const hint =
    didYouMean(parts.join('.'), known) || ' Make one with createOrReplaceTempView, or read files with parquet.`path`.';
  return new AnalysisException(
    'TABLE_OR_VIEW_NOT_FOUND',
    `There is no table or view ${parts.map(quoteName).join('.')}.${hint}`,
  );
}
