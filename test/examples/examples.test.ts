import { execFile } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { promisify } from 'node:util';
import { gzipSync } from 'node:zlib';

import { functions as F } from 'kindling';
import t from 'tap';

import { kindling, ROOT } from '../support/command.js';
import { onEachMaster } from '../support/sessions.js';

const CHARGES = [
  'fare_amount',
  'extra',
  'mta_tax',
  'tip_amount',
  'tolls_amount',
  'improvement_surcharge',
  'total_amount',
  'congestion_surcharge',
];

/** As in real files, the two services differ in their number and timestamp types. */
async function writeTrips(spark, folder) {
  const services = [
    [
      'green',
      'lpep',
      'TIMESTAMP_NTZ',
      'BIGINT',
      'DOUBLE',
      [
        ['2021-01-05 10:15:00', 7, 1, 10],
        ['2021-01-20 10:45:00', 7, null, 5.5],
        ['2008-12-31 23:00:00', 8, 2, 1],
      ],
    ],
    [
      'yellow',
      'tpep',
      'TIMESTAMP',
      'INT',
      'INT',
      [
        ['2021-01-05 10:59:59', 7, 4, 20],
        ['2021-02-01 00:00:00', 8, 1, 3],
      ],
    ],
  ];
  for (const [service, prefix, time, zone, people, rows] of services) {
    await spark
      .createDataFrame(rows, 'at STRING, zone INT, people INT, amount DOUBLE')
      .select(
        ['pickup', 'dropoff'].map((end) => F.col('at').cast(time).alias(`${prefix}_${end}_datetime`)),
        F.col('zone').cast(zone).alias('PULocationID'),
        F.col('people').cast(people).alias('passenger_count'),
        F.lit(2.5).alias('trip_distance'),
        CHARGES.map((name) => F.col('amount').alias(name)),
      )
      .write.parquet(`${folder}/${service}/2021/01`);
  }
}

const FHV =
  'license,base,pickup,dropoff,from,to,flag\n' +
  Array.from({ length: 48 }, (_, i) => `HV3,B0${i},2021-01-01 00:00:${10 + i},2021-01-01 01:00:00,${i},1,\n`).join('');

await onEachMaster(async (t, spark, master) => {
  const cwd = t.testdir({
    'zones.csv': 'locationid,borough,zone\n7,Queens,Astoria\n8,Queens,"Astoria Park"\n',
    'fhv.csv.gz': gzipSync(FHV),
  });
  await writeTrips(spark, cwd);
  const inputs = ['--input_green', 'green/*/*', '--input_yellow', 'yellow/*/*'];
  const run = async (name, ...args) => {
    const result = await kindling(
      ['jobs', 'submit', '--master', master, `${ROOT}examples/${name}.ts`, '--', ...args, '--output', name],
      { cwd },
    );
    t.same(result, { code: 0, signal: null, stdout: '', stderr: '' }, name);
    return spark.read.parquet(`${cwd}/${name}`);
  };
  const lines = async (data, ...columns) =>
    (
      await data
        .selectExpr(`concat_ws('|', ${columns.join(', ')}) AS line`)
        .orderBy('line')
        .collect()
    ).map(({ line }) => line);
  const parts = (name) => readdirSync(`${cwd}/${name}`).filter((file) => file.startsWith('part-')).length;

  const revenue = await run('revenue-report', ...inputs);
  t.same((await revenue.dtypes()).slice(0, 3), [
    ['revenue_zone', 'bigint'],
    ['revenue_month', 'timestamp'],
    ['service_type', 'string'],
  ]);
  t.same(
    await lines(
      revenue,
      'revenue_zone',
      'revenue_month',
      'service_type',
      'revenue_monthly_fare',
      'avg_monthly_passenger_count',
    ),
    [
      '7|2021-01-01 00:00:00|green|15.5|1.0',
      '7|2021-01-01 00:00:00|yellow|20.0|4.0',
      '8|2008-12-01 00:00:00|green|1.0|2.0',
      '8|2021-02-01 00:00:00|yellow|3.0|1.0',
    ],
  );
  t.equal(parts('revenue-report'), 1);

  t.same(
    await lines(
      await run('hourly-joins', ...inputs, '--zones', 'zones.csv'),
      'hour',
      'zone_name',
      'green_amount',
      "'and'",
      'yellow_amount',
    ),
    [
      '2021-01-05 10:00:00|Astoria|10.0|and|20.0',
      '2021-01-20 10:00:00|Astoria|5.5|and',
      '2021-02-01 00:00:00|Astoria Park|and|3.0',
    ],
  );

  const converted = await run('csv-to-parquet', '--input', 'fhv.csv.gz');
  t.same(await lines(converted.where('PULocationID = 47'), '*'), [
    'HV3|B047|2021-01-01 00:00:57|2021-01-01 01:00:00|47|1',
  ]);
  t.same([await converted.count(), parts('csv-to-parquet')], [48, 24]);
});

t.test('npm start shows the first rows of the report', async (t) => {
  t.match(await kindling(['jobs', 'submit', `${ROOT}scripts/demo.ts`]), {
    code: 0,
    stdout: /\|.*green.*\|\n.*only showing top/s,
  });
});

t.test('an ordinary program can import the package', async (t) => {
  const program =
    "import { SparkSession } from 'kindling'; console.log(await SparkSession.builder().getOrCreate().range(5).count());";
  t.equal(
    (await promisify(execFile)(process.execPath, ['--input-type=module', '-e', program], { cwd: ROOT })).stdout,
    '5\n',
  );
});
