// Each expected text is what PySpark printed.
import { SparkSession } from 'kindling';
import t from 'tap';

import { printed } from '../support/sessions.js';
import { EVERY_TYPE } from './every-type.js';

const spark = SparkSession.builder().config('spark.sql.session.timeZone', 'UTC').getOrCreate();
t.teardown(() => spark.stop());
const everyType = spark.sql(EVERY_TYPE);
const texts = spark.sql(
  "SELECT * FROM VALUES (1, 'a text of more than twenty letters'), (NULL, '日本\\n語'), (333, NULL) AS t(id, `the text`)",
);
const empty = texts.filter('false');

const CASES = [
  [
    () => everyType.show(1, false, true),
    [
      '-RECORD 0---------------------------',
      ' b   | true                         ',
      ' y   | 1                            ',
      ' s   | 2                            ',
      ' i   | 3                            ',
      ' l   | 4                            ',
      ' f   | 1.1                          ',
      ' d   | 1.0E10                       ',
      ' dec | 12.50                        ',
      ' t   | é                            ',
      ' bin | [00 FF]                      ',
      ' day | 2021-01-31                   ',
      ' ts  | 2021-01-31 01:02:03.456789   ',
      ' ntz | 1969-12-31 23:59:59.9995     ',
      " ym  | INTERVAL '1-2' YEAR TO MONTH ",
      " dt  | INTERVAL '90' MINUTE         ",
      ' a   | [1, NULL]                    ',
      ' m   | {k -> [1.5]}                 ',
      ' st  | {1, {NULL}}                  ',
      ' v   | NULL                         ',
      '',
    ],
  ],
  [
    () => everyType.printSchema(),
    [
      'root',
      ' |-- b: boolean (nullable = false)',
      ' |-- y: byte (nullable = false)',
      ' |-- s: short (nullable = false)',
      ' |-- i: integer (nullable = false)',
      ' |-- l: long (nullable = false)',
      ' |-- f: float (nullable = false)',
      ' |-- d: double (nullable = false)',
      ' |-- dec: decimal(4,2) (nullable = false)',
      ' |-- t: string (nullable = false)',
      ' |-- bin: binary (nullable = false)',
      ' |-- day: date (nullable = false)',
      ' |-- ts: timestamp (nullable = false)',
      ' |-- ntz: timestamp_ntz (nullable = false)',
      ' |-- ym: interval year to month (nullable = false)',
      ' |-- dt: interval minute (nullable = false)',
      ' |-- a: array (nullable = false)',
      ' |    |-- element: integer (containsNull = true)',
      ' |-- m: map (nullable = false)',
      ' |    |-- key: string',
      ' |    |-- value: array (valueContainsNull = false)',
      ' |    |    |-- element: double (containsNull = false)',
      ' |-- st: struct (nullable = false)',
      ' |    |-- x: integer (nullable = false)',
      ' |    |-- y: struct (nullable = false)',
      ' |    |    |-- z: void (nullable = true)',
      ' |-- v: void (nullable = true)',
      '',
    ],
  ],
  [
    () => everyType.printSchema(1),
    [
      'root',
      ' |-- b: boolean (nullable = false)',
      ' |-- y: byte (nullable = false)',
      ' |-- s: short (nullable = false)',
      ' |-- i: integer (nullable = false)',
      ' |-- l: long (nullable = false)',
      ' |-- f: float (nullable = false)',
      ' |-- d: double (nullable = false)',
      ' |-- dec: decimal(4,2) (nullable = false)',
      ' |-- t: string (nullable = false)',
      ' |-- bin: binary (nullable = false)',
      ' |-- day: date (nullable = false)',
      ' |-- ts: timestamp (nullable = false)',
      ' |-- ntz: timestamp_ntz (nullable = false)',
      ' |-- ym: interval year to month (nullable = false)',
      ' |-- dt: interval minute (nullable = false)',
      ' |-- a: array (nullable = false)',
      ' |-- m: map (nullable = false)',
      ' |-- st: struct (nullable = false)',
      ' |-- v: void (nullable = true)',
      '',
    ],
  ],
  [
    () => texts.show(),
    [
      '+----+--------------------+',
      '|  id|            the text|',
      '+----+--------------------+',
      '|   1|a text of more th...|',
      '|NULL|            日本\\n語|',
      '| 333|                NULL|',
      '+----+--------------------+',
      '',
    ],
  ],
  [
    () => texts.show(2, false),
    [
      '+----+----------------------------------+',
      '|id  |the text                          |',
      '+----+----------------------------------+',
      '|1   |a text of more than twenty letters|',
      '|NULL|日本\\n語                          |',
      '+----+----------------------------------+',
      'only showing top 2 rows',
    ],
  ],
  [
    () => texts.show(1, 5),
    [
      '+---+--------+',
      '| id|the text|',
      '+---+--------+',
      '|  1|   a ...|',
      '+---+--------+',
      'only showing top 1 row',
    ],
  ],
  [
    () => texts.show(3, 2),
    [
      '+---+--------+',
      '| id|the text|',
      '+---+--------+',
      '|  1|      a |',
      '| NU|    日本|',
      '| 33|      NU|',
      '+---+--------+',
      '',
    ],
  ],
  [
    () => texts.show(0),
    ['+---+--------+', '| id|the text|', '+---+--------+', '+---+--------+', 'only showing top 0 rows'],
  ],
  [
    () => texts.show(2, true, true),
    [
      '-RECORD 0------------------------',
      ' id       | 1                    ',
      ' the text | a text of more th... ',
      '-RECORD 1------------------------',
      ' id       | NULL                 ',
      ' the text | 日本\\n語             ',
      'only showing top 2 rows',
    ],
  ],
  [() => texts.show(0, true, true), ['(0 rows)']],
  [() => empty.show(), ['+---+--------+', '| id|the text|', '+---+--------+', '+---+--------+', '']],
  [() => empty.show(5, true, true), ['(0 rows)']],
];

await t.test('show and printSchema', async (t) => {
  for (const [print, lines] of CASES) t.strictSame((await printed(t, print)).split('\n'), lines, String(print));

  t.equal(
    await printed(t, () => texts.show({ n: 2, truncate: false })),
    await printed(t, () => texts.show(2, false)),
    'options by name',
  );
});
