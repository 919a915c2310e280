import { INT, STRING } from '../../types/data-type.js';
import type { ScalarFunction } from '../definition.js';
import { constantText } from '../expression.js';
import { CSV_CANDIDATES, csvCandidate } from '../runtime/csv-values.js';

/** The usual shapes of a field, which never reach JavaScript. */
const NUMBERS = { integer: '-?[0-9]{1,9}', double: '-?[0-9]+\\.[0-9]+' };
const WITHOUT_FORMATS = {
  string: '[A-EGHJ-MO-SU-Za-eg-su-z].*',
  timestamp: '[0-9]{4}-(0[1-9]|1[0-2])-(0[1-9]|1[0-9]|2[0-8])[ T]([01][0-9]|2[0-3]):[0-5][0-9]:[0-5][0-9]',
};

export const csv: readonly ScalarFunction[] = [
  {
    // One bit for the type that inference gives a field.
    name: '$csv_type_bit',
    params: [STRING, STRING, STRING],
    returns: INT,
    total: true,
    sql: (q, text) => {
      const hasFormats = q.args.slice(1).some((format) => constantText(format) !== '');
      const cases = Object.entries({ ...NUMBERS, ...(hasFormats ? {} : WITHOUT_FORMATS) }).map(
        ([kind, shape]) =>
          `WHEN regexp_full_match(${text}, '${shape}') THEN ${CSV_CANDIDATES.findIndex((type) => type.kind === kind)}`,
      );
      return `1 << CASE ${cases.join(' ')} WHEN ${text} IS NOT NULL THEN ${q.js(csvCandidate)} END`;
    },
  },
];
