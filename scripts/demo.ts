// What `npm start` runs: makes sample trips, submits the revenue report on them and shows its first rows.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { SparkSession, type DataFrame } from 'kindling';

const CLI = fileURLToPath(new URL('../dist/cli.js', import.meta.url));
const REVENUE_REPORT = fileURLToPath(new URL('../examples/revenue-report.ts', import.meta.url));

const GREEN_TRIPS = 20_000;
const YELLOW_TRIPS = 100_000;
const FIRST_PICKUP = Date.UTC(2021, 0, 1) / 1000;
const SECONDS_COVERED = 90 * 24 * 60 * 60;

/** Remainders by different primes stand in for random numbers, so every run gets the same trips. */
function sampleTrips(spark: SparkSession, prefix: string, count: number): DataFrame {
  return spark
    .range(count)
    .selectExpr(
      'id',
      `${FIRST_PICKUP} + id * 7919 % ${SECONDS_COVERED} AS pickup`,
      '0.5 + id * 37 % 997 / 100 AS miles',
      'id * 53 % 601 / 100 AS tip',
      'id % 3 / 2 AS extra',
      'CAST(CASE WHEN id % 19 = 0 THEN 6.12 ELSE 0 END AS DOUBLE) AS tolls',
    )
    .selectExpr('*', 'round(2.5 + 2.5 * miles, 1) AS fare')
    .selectExpr(
      `timestamp_seconds(pickup) AS ${prefix}_pickup_datetime`,
      `timestamp_seconds(pickup + 120 + id * 37 % 997 * 2) AS ${prefix}_dropoff_datetime`,
      'CAST(1 + id * 31 % 263 AS INT) AS PULocationID',
      'CAST(1 + id * 71 % 257 AS INT) AS DOLocationID',
      'CAST(1 + id % 5 AS INT) AS passenger_count',
      'miles AS trip_distance',
      'fare AS fare_amount',
      'extra',
      'CAST(0.5 AS DOUBLE) AS mta_tax',
      'tip AS tip_amount',
      'tolls AS tolls_amount',
      'CAST(0.3 AS DOUBLE) AS improvement_surcharge',
      'CAST(2.5 AS DOUBLE) AS congestion_surcharge',
      'round(fare + extra + tip + tolls + 3.3, 2) AS total_amount',
    );
}

/** Runs `kindling jobs submit`, which prints its own errors, and tells whether the job succeeded. */
async function submit(file: string, args: string[]): Promise<boolean> {
  const child = spawn(process.execPath, [CLI, 'jobs', 'submit', file, '--', ...args], { stdio: 'inherit' });
  const [status] = await once(child, 'exit');
  return status === 0;
}

// Every step is short, so Ctrl-C lets the current one end: nothing then writes to the folder while it is removed.
let interrupted = false;
process.on('SIGINT', () => (interrupted = true));

const folder = mkdtempSync(join(tmpdir(), 'kindling-demo-'));
process.once('exit', () => rmSync(folder, { recursive: true, force: true }));
const green = join(folder, 'green');
const yellow = join(folder, 'yellow');
const report = join(folder, 'report');

const spark = SparkSession.builder().appName('demo').config('spark.sql.session.timeZone', 'UTC').getOrCreate();

console.log(`Making ${(GREEN_TRIPS + YELLOW_TRIPS).toLocaleString('en-US')} sample taxi trips`);
await sampleTrips(spark, 'lpep', GREEN_TRIPS).write.parquet(green);
await sampleTrips(spark, 'tpep', YELLOW_TRIPS).write.parquet(yellow);

console.log('Running examples/revenue-report.ts on them');
const args = ['--input_green', green, '--input_yellow', yellow, '--output', report];
if (!interrupted && (await submit(REVENUE_REPORT, args))) {
  await spark.read
    .parquet(report)
    .selectExpr(
      'revenue_zone AS zone',
      'CAST(revenue_month AS DATE) AS month',
      'service_type AS service',
      'CAST(revenue_monthly_fare AS DECIMAL(12, 2)) AS fares',
      'CAST(revenue_monthly_tip_amount AS DECIMAL(12, 2)) AS tips',
      'CAST(revenue_monthly_total_amount AS DECIMAL(12, 2)) AS total',
      'CAST(avg_monthly_trip_distance AS DECIMAL(12, 2)) AS avg_miles',
    )
    .orderBy('zone', 'month', 'service')
    .show(12);
} else {
  process.exitCode = interrupted ? 130 : 1;
}
await spark.stop();
