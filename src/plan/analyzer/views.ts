import { AnalysisException, at, present } from '../../types/errors.js';
import { checkNesting, MAX_PLAN_DEPTH } from '../../types/limits.js';
import { didYouMean, quoteName } from '../../types/names.js';
import { inputsOf, type Frame, type Relation, type RelationOf } from '../unresolved.js';

/** A DataFrame's view is fixed when it is made. One made in SQL follows the views that it names, as in Spark. */
export interface View {
  readonly frame: Frame;
  readonly bound: boolean;
  /** What `frame` was bound to when the view was made. */
  readonly original?: Relation;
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
      const current = { ...view.frame, input: bind(view.frame.input, new Map(), depth + 1) };
      opened.set(key, { kind: 'view', name: key, inputs: [current, view.original ?? current] });
    }
    const definition = opened.get(key);
    if (definition) return definition;
    throw new AnalysisException(
      'RECURSIVE_VIEW',
      `The view ${quoteName(key)} is defined by itself. Give the new one another name.`,
    );
  }

  function bindStart(relation: Relation, ctes: ReadonlyMap<string, Relation>, depth: number): Relation {
    if (relation.kind === 'table')
      return at(relation.origin, () => ({
        kind: 'alias',
        name: relation.parts.at(-1) ?? '',
        input: viewNamed(relation, ctes, depth),
      }));
    // A copy is listed afresh, so that a view over files sees those of today.
    if (relation.kind === 'read') return { ...relation };
    if (relation.kind !== 'with') return relation;
    const visible = new Map(ctes);
    for (const { name, query } of relation.ctes) visible.set(name.toLowerCase(), bind(query, visible, depth + 1));
    return bind(relation.input, visible, depth + 1);
  }

  /** First inputs are followed in a loop, since a chain of unions or joins can be deeper than the stack. */
  function bind(relation: Relation, ctes: ReadonlyMap<string, Relation>, depth: number): Relation {
    const chain = [relation];
    for (const link of chain) if (link.kind !== 'with') chain.push(...inputsOf(link).slice(0, 1));
    const deepest = depth + chain.length;
    checkNesting(deepest, 'query', MAX_PLAN_DEPTH);
    const inner = (input: Relation): Relation => bind(input, ctes, depth + 1);
    const start = bindStart(present(chain.pop()), ctes, deepest);
    return chain.reduceRight<Relation>((first, link) => {
      if (link.kind === 'join') return { ...link, inputs: [first, inner(link.inputs[1])] };
      if (link.kind === 'union') return { ...link, inputs: [first, ...link.inputs.slice(1).map(inner)] };
      return 'input' in link ? { ...link, input: first } : link;
    }, start);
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
