import { coerceTo } from '../../functions/cast.js';
import { commonType } from '../../functions/coercion.js';
import { sameShape } from '../../types/data-type.js';
import { AnalysisException } from '../../types/errors.js';
import { firstDuplicate, quoteName } from '../../types/names.js';
import { sqlName } from '../../types/type-text.js';
import type { RelationOf } from '../unresolved.js';
import { selectFrom } from './projection.js';
import { findColumn, nameOf, type Context, type Scope } from './scope.js';

/** A view made in SQL keeps its first names and types, whatever has become of the views beneath it. */
export function view({ name }: RelationOf<'view'>, current: Scope, original: Scope, { semantics }: Context): Scope {
  const subject = `The view ${quoteName(name)}`;
  const repeated = firstDuplicate(original.columns.map(nameOf));
  if (repeated !== undefined)
    throw new AnalysisException(
      'COLUMN_ALREADY_EXISTS',
      `${subject} has two columns named ${quoteName(repeated)}. Rename one.`,
    );
  const items = original.columns.map(({ attribute: { name: label, type } }) => {
    const found = findColumn(current.columns, [label])?.column.attribute;
    if (!found)
      throw new AnalysisException(
        'INCOMPATIBLE_VIEW_SCHEMA_CHANGE',
        `${subject} has lost its column ${quoteName(label)}. Create the view again.`,
      );
    if (sameShape(found.type, type)) return { expr: found, label };
    const wider = commonType([found.type, type], { ansi: true, promoteStrings: false });
    if (wider && sameShape(wider, type)) return { expr: coerceTo(found, type, semantics), label };
    throw new AnalysisException(
      'CANNOT_UP_CAST_DATATYPE',
      `${subject} has ${quoteName(label)} as ${sqlName(type)}, which is now ${sqlName(found.type)}. Create the view again.`,
    );
  });
  return selectFrom(current.plan, items);
}
