// Writes docs/functions.md from the table of functions.
// Usage: npx tsx scripts/function-reference.ts
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

import { format, resolveConfig } from 'prettier';

import type { FunctionRow } from '../src/functions/definition.js';
import { FAMILIES } from '../src/functions/table.js';

export const PAGE = fileURLToPath(new URL('../docs/functions.md', import.meta.url));

const INTRODUCTION = `# Functions

These are the functions and operators that SQL, \`selectExpr\` and \`F.expr\` accept. Besides them there are \`struct\`, \`CAST\`, \`TRY_CAST\` and casts written as calls, such as \`int(x)\`. Any other function of Spark's is refused by name.
\`import { functions as F } from 'kindling'\` gives them under PySpark's names, such as \`F.date_trunc\` and \`F.create_map\`.

Results are written as \`show\` prints them, with the session's time zone set to UTC. The aggregates see a column \`x\` of 1, 2, 2 and NULL.

A few answers can differ from Spark's:

- The last digit of the trigonometric functions and of \`cbrt\`, which depends on the machine's maths library.
- The last digits of sums, means, variances and correlations of doubles, which depend on the order of the rows, in Spark too.
- Large floats and doubles print as Spark on Java 17 prints them, such as \`1.23456792E8\`. Later versions of Java print some of them with fewer digits.
- A cast from BINARY to STRING replaces bytes that are not UTF-8, where Spark keeps them.
- \`first\`, \`last\`, \`min_by\`, \`max_by\`, \`greatest\`, \`least\`, \`collect_set\` and \`array_distinct\` can give the other of 0.0 and -0.0.

\`median\`, \`skewness\` and \`kurtosis\` hold all of a group's values in memory.

\`npx tsx scripts/function-reference.ts\` writes this page from \`src/functions/\`, and the tests run every example.`;

export const isPublic = (name: string): boolean => !name.startsWith('$');

const code = (text: string): string => `\`${text.replaceAll('|', '\\|')}\``;

function tableRow({ name, aliases = [], example }: FunctionRow): string {
  return `| ${[code(name), aliases.filter(isPublic).map(code).join(', '), ...(example ?? []).map(code)].join(' | ')} |`;
}

export async function referencePage(): Promise<string> {
  const sections = Object.entries(FAMILIES).map(([family, rows]) =>
    [
      `## ${family}\n`,
      '| Name | Other names | Example | Result |',
      '|-|-|-|-|',
      ...rows.filter(({ name }) => isPublic(name)).map(tableRow),
    ].join('\n'),
  );
  return format([INTRODUCTION, ...sections].join('\n\n'), { ...(await resolveConfig(PAGE)), filepath: PAGE });
}

if (process.argv[1] === fileURLToPath(import.meta.url)) writeFileSync(PAGE, await referencePage());
