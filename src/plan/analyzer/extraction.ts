// `a.b` and `a[b]`, on structs, arrays and maps.
import { bindCall, call, type Bound } from '../../functions/bind.js';
import { constantText, int, type Semantics } from '../../functions/expression.js';
import { AnalysisException, unsupported } from '../../types/errors.js';
import { quoteName, sameName } from '../../types/names.js';
import { sqlName } from '../../types/type-text.js';

export function extractFrom(holder: Bound, key: Bound, semantics: Semantics): Bound {
  const { type } = holder.expr;
  const name = constantText(key.expr);
  const label = `${holder.label}[${key.label}]`;
  if (type.kind === 'struct' && name !== undefined) {
    const [position, ...others] = type.fields.flatMap((member, i) => (sameName(member.name, name) ? [i] : []));
    const fields = type.fields.map((member) => quoteName(member.name)).join(', ');
    if (position === undefined)
      throw new AnalysisException('FIELD_NOT_FOUND', `There is no field ${quoteName(name)} among ${fields}.`);
    if (others.length > 0)
      throw new AnalysisException(
        'AMBIGUOUS_REFERENCE_TO_FIELDS',
        `${quoteName(name)} names more than one of ${fields}.`,
      );
    return { expr: call('$field', [holder.expr, int(position)], semantics), label: `${holder.label}.${name}` };
  }
  if (type.kind === 'array' && type.element.kind === 'struct' && name !== undefined) {
    throw unsupported('taking a field from every struct of an array', 'Take one element first.');
  }
  if (type.kind === 'array' || type.kind === 'map') {
    return { expr: bindCall(type.kind === 'map' ? 'element_at' : '$item', [holder, key], semantics).expr, label };
  }
  if (type.kind === 'struct')
    throw new AnalysisException(
      'INVALID_EXTRACT_FIELD_TYPE',
      `In "${label}", a field's name must be a string literal.`,
    );
  throw new AnalysisException(
    'INVALID_EXTRACT_BASE_FIELD_TYPE',
    `"${holder.label}" is ${sqlName(type)}. Only a STRUCT, an ARRAY or a MAP has parts.`,
  );
}
