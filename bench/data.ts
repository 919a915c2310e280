// Makes the jobs' input. Every value comes from a hash of its row number, so the data is the same each time.
import { existsSync, mkdirSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import type { DuckDBConnection } from '@duckdb/node-api';
import { withDatabase } from './database.js';
import { quoteText } from './quoting.js';

export interface Inputs {
  green: string;
  yellow: string;
  forHire: string;
  zones: string;
}

const SERVICES = [
  { name: 'green', prefix: 'lpep', tripsPerMonth: 250_000 },
  { name: 'yellow', prefix: 'tpep', tripsPerMonth: 2_000_000 },
];
const YEARS = [2020, 2021];
const FOR_HIRE_TRIPS = 12_000_000;
const ZONES = 265;
const FOUR_WEEKS_IN_SECONDS = 28 * 24 * 60 * 60;

/** A whole number below `limit` for the row `n`. Draws with different labels are independent. */
function draw(label: string, limit: number): string {
  return `CAST(hash(xor(hash(n), hash('${label}'))) % ${limit} AS INTEGER)`;
}

/** Like `draw`, but small numbers are far more common, as busy zones and cheap fares are. */
function skewedDraw(label: string, limit: number): string {
  return `(${draw(label, limit)} * ${draw(`${label} again`, limit)} // ${limit})`;
}

function taxiTrips(prefix: string, year: number, month: number, count: number): string {
  const firstRow = (year * 12 + month) * count;
  const second = `(n - ${firstRow}) * ${FOUR_WEEKS_IN_SECONDS} // ${count} + ${draw('delay', 600)}`;
  return `
    SELECT
      1 + ${draw('vendor', 2)} AS VendorID,
      make_timestamp(${year}, ${month}, 1, 0, 0, 0) + to_seconds(${second}) AS ${prefix}_pickup_datetime,
      ${prefix}_pickup_datetime + to_seconds(${draw('duration', 2400)}) AS ${prefix}_dropoff_datetime,
      'N' AS store_and_fwd_flag,
      1 AS RatecodeID,
      1 + ${skewedDraw('from', ZONES)} AS PULocationID,
      1 + ${skewedDraw('to', ZONES)} AS DOLocationID,
      nullif(${draw('passengers', 7)}, 0) AS passenger_count,
      ${draw('distance', 1500)} / 100 AS trip_distance,
      (5 + ${skewedDraw('fare', 120)}) / 2 AS fare_amount,
      ${draw('extra', 6)} / 2 AS extra,
      CAST(0.5 AS DOUBLE) AS mta_tax,
      ${draw('tip', 600)} / 100 AS tip_amount,
      CAST(CASE ${draw('toll', 20)} WHEN 0 THEN 6.12 ELSE 0 END AS DOUBLE) AS tolls_amount,
      CAST(0.3 AS DOUBLE) AS improvement_surcharge,
      round(fare_amount + tip_amount + mta_tax + improvement_surcharge, 2) AS total_amount,
      1 + ${draw('payment', 2)} AS payment_type,
      CAST(CASE ${draw('congestion', 4)} WHEN 0 THEN 0 ELSE 2.5 END AS DOUBLE) AS congestion_surcharge
    FROM range(${firstRow}, ${firstRow + count}) AS numbers(n)`;
}

function forHireTrips(count: number): string {
  const secondsIntoYear = (seconds: string): string => `TIMESTAMP '2021-01-01' + to_seconds(n // 5 + ${seconds})`;
  return `
    SELECT
      concat('HV000', 3 + ${draw('licence', 3)}) AS hvfhs_license_num,
      concat('B0', 2500 + ${draw('base', 400)}) AS dispatching_base_num,
      ${secondsIntoYear(draw('pickup', 3600))} AS pickup_datetime,
      ${secondsIntoYear(`3600 + ${draw('dropoff', 2400)}`)} AS dropoff_datetime,
      1 + ${skewedDraw('from', ZONES)} AS PULocationID,
      1 + ${skewedDraw('to', ZONES)} AS DOLocationID,
      NULL AS SR_Flag
    FROM range(${count}) AS numbers(n)`;
}

const ZONE_NAMES = `
  SELECT
    n AS locationid,
    ['Bronx', 'Brooklyn', 'Manhattan', 'Queens', 'Staten Island'][1 + ${draw('borough', 5)}] AS borough,
    concat('Neighbourhood ', n) AS zone,
    CASE borough WHEN 'Manhattan' THEN 'Yellow Zone' ELSE 'Boro Zone' END AS service_zone
  FROM range(1, ${ZONES + 1}) AS numbers(n)`;

async function writeFiles(database: DuckDBConnection, folder: string, scale: number): Promise<void> {
  const scaled = (rows: number): number => Math.max(1, Math.round(rows * scale));
  const write = async (query: string, file: string, options: string): Promise<void> => {
    await database.run(`COPY (${query}) TO ${quoteText(file)} (${options})`);
  };
  for (const { name, prefix, tripsPerMonth } of SERVICES) {
    for (const year of YEARS) {
      for (let month = 1; month <= 12; month++) {
        const monthFolder = join(folder, name, String(year), String(month).padStart(2, '0'));
        mkdirSync(monthFolder, { recursive: true });
        const trips = taxiTrips(prefix, year, month, scaled(tripsPerMonth));
        await write(trips, join(monthFolder, 'part-0.parquet'), 'ROW_GROUP_SIZE 1000000');
      }
    }
  }
  await write(forHireTrips(scaled(FOR_HIRE_TRIPS)), join(folder, 'fhv.csv'), 'HEADER');
  await write(ZONE_NAMES, join(folder, 'zones.csv'), 'HEADER');
}

/** Makes the data of this scale under `cache`, unless it is there already. */
export async function prepareInputs(cache: string, scale: number): Promise<Inputs> {
  const folder = join(cache, `scale-${scale}`);
  if (!existsSync(folder)) {
    console.error(`Making the data in ${folder}`);
    // Renamed once whole, so that an interrupted run is never taken for a cache.
    const unfinished = `${folder}.unfinished`;
    rmSync(unfinished, { recursive: true, force: true });
    await withDatabase((database) => writeFiles(database, unfinished, scale));
    renameSync(unfinished, folder);
  }
  return {
    green: join(folder, 'green/*/*/*.parquet'),
    yellow: join(folder, 'yellow/*/*/*.parquet'),
    forHire: join(folder, 'fhv.csv'),
    zones: join(folder, 'zones.csv'),
  };
}
