// Writes docs/functions.md from the table of functions.
// Usage: npx tsx scripts/function-reference.ts
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

import { format, resolveConfig } from 'prettier';

import type { FunctionRow } from '../src/functions/definition.js';
import { FAMILIES } from '../src/functions/table.js';

export const PAGE = fileURLToPath(new URL('../docs/functions.md', import.meta.url));

const INTRODUCTION = `# Functions

These are the functions and operators that SQL, \`selectExpr\` and \`F.expr\` accept. Any other function of Spark's is refused by name.
\`import { functions as F } from 'kindling'\` gives them under PySpark's names, such as \`F.date_trunc\` and \`F.create_map\`.

Results are written as \`show\` prints them, with the session's time zone set to UTC. The aggregates see a column \`x\` of 1, 2, 2 and NULL.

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
