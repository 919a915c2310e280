import { readFile } from 'node:fs/promises';
import { text } from 'node:stream/consumers';

import { Option, type Command } from 'commander';

import type { Fetched } from '../api/actions.js';
import { tableText } from '../api/rows/table-text.js';
import { messageOf } from '../types/errors.js';
import { rowToJson } from '../types/values/json.js';
import { displayValue } from '../types/values/text.js';
import { settingsOf, withSessionOptions, type SessionOptions } from './session-options.js';

const EXAMPLES = `
Statements are separated by semicolons. With neither -e nor -f, they are read from standard input.

Examples:
  kindling sql -e 'SELECT count(*) FROM parquet.\`trips/2021/*\`'
  kindling sql -f report.sql --format json > report.jsonl`;

/** RFC 4180, for other tools to read. An empty field is NULL. */
const csvField = (value: string): string =>
  value === '' || /[",\r\n]/.test(value) ? `"${value.replaceAll('"', '""')}"` : value;

const FORMATS = {
  table: ({ fields, rows, zone }: Fetched): string[] => [
    tableText(fields, rows, rows.length, { truncate: 0, vertical: false, zone }).trimEnd(),
  ],
  json: ({ fields, rows, zone }: Fetched): string[] => rows.map((row) => rowToJson(row, fields, zone)),
  csv: ({ fields, rows, zone }: Fetched): string[] => [
    fields.map(({ name }) => csvField(name)).join(','),
    ...rows.map((row) =>
      fields
        .map(({ type }, i) => (row[i] === null ? '' : csvField(displayValue(row[i] ?? null, type, zone))))
        .join(','),
    ),
  ],
};

interface SqlOptions extends SessionOptions {
  readonly execute?: string;
  readonly file?: string;
  readonly format: keyof typeof FORMATS;
}

const LINES_PER_WRITE = 1000;

async function scriptOf({ execute, file }: SqlOptions, command: Command): Promise<string> {
  if (execute !== undefined) return execute;
  if (file === undefined)
    return process.stdin.isTTY ? command.error('ERROR: Give the SQL with -e TEXT or -f FILE.') : text(process.stdin);
  const bytes = await readFile(file).catch((error: unknown) =>
    Promise.reject(new Error(`${file} cannot be read: ${messageOf(error)}. Check its path.`)),
  );
  return new TextDecoder(bytes[0] === 0xff && bytes[1] === 0xfe ? 'utf-16le' : 'utf-8').decode(bytes);
}

async function run(options: SqlOptions, command: Command): Promise<void> {
  const settings = settingsOf(options, command);
  const [{ SparkSession }, { parseScript }] = await Promise.all([
    import('../api/session.js'),
    import('../sql/parser.js'),
  ]);
  const statements = parseScript(await scriptOf(options, command));
  const spark = SparkSession.builder().config(settings).getOrCreate();
  for (const statement of statements) {
    const result = await spark.execute(statement).fetch();
    const isSilent = result.fields.length === 0 || (statement.kind === 'set' && statement.value !== undefined);
    const lines = isSilent ? [] : FORMATS[options.format](result);
    for (let i = 0; i < lines.length; i += LINES_PER_WRITE)
      process.stdout.write(`${lines.slice(i, i + LINES_PER_WRITE).join('\n')}\n`);
  }
  await spark.stop();
}

export function sqlCommand(command: Command): void {
  command
    .description('run SQL statements, and print their results')
    .addOption(new Option('-e, --execute <TEXT>', 'the statements').conflicts('file'))
    .option('-f, --file <FILE>', 'a file of statements')
    .addOption(new Option('--format <FORMAT>', 'how to print the rows').choices(Object.keys(FORMATS)).default('table'));
  withSessionOptions(command).addHelpText('after', EXAMPLES).action(run);
}
