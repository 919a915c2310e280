// The jobs written by hand for DuckDB: the floor for an engine built on it. Usage: duckdb.js JOB --name value ...
import { mkdirSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { DuckDBInstance } from '@duckdb/node-api';
import { quoteText } from '../quoting.js';

const text = { type: 'string', default: '' } as const;
const { values: paths, positionals } = parseArgs({
  allowPositionals: true,
  options: { input: text, input_green: text, input_yellow: text, zones: text, output: text },
});

function monthlyRevenue(service: string, path: string, pickupTime: string): string {
  return `
    SELECT PULocationID AS revenue_zone, date_trunc('month', ${pickupTime}) AS revenue_month,
      '${service}' AS service_type,
      sum(fare_amount) AS revenue_monthly_fare,
      sum(extra) AS revenue_monthly_extra,
      sum(mta_tax) AS revenue_monthly_mta_tax,
      sum(tip_amount) AS revenue_monthly_tip_amount,
      sum(tolls_amount) AS revenue_monthly_tolls_amount,
      sum(improvement_surcharge) AS revenue_monthly_improvement_surcharge,
      sum(total_amount) AS revenue_monthly_total_amount,
      sum(congestion_surcharge) AS revenue_monthly_congestion_surcharge,
      avg(passenger_count) AS avg_monthly_passenger_count,
      avg(trip_distance) AS avg_monthly_trip_distance
    FROM read_parquet(${quoteText(path)})
    GROUP BY 1, 2`;
}

function hourlyRevenue(service: string, path: string, pickupTime: string): string {
  return `
    SELECT date_trunc('hour', ${pickupTime}) AS hour, PULocationID AS zone,
      sum(total_amount) AS ${service}_amount, count(*) AS ${service}_trips
    FROM read_parquet(${quoteText(path)})
    WHERE ${pickupTime} >= TIMESTAMP '2019-01-01'
    GROUP BY 1, 2`;
}

const QUERIES: Record<string, string> = {
  // Aggregating each service before the union keeps a string out of the grouping key.
  revenue: `
    ${monthlyRevenue('green', paths.input_green, 'lpep_pickup_datetime')}
    UNION ALL
    ${monthlyRevenue('yellow', paths.input_yellow, 'tpep_pickup_datetime')}`,

  convert: `
    FROM read_csv(${quoteText(paths.input)}, header = true, auto_detect = false, columns = {
      hvfhs_license_num: 'VARCHAR', dispatching_base_num: 'VARCHAR',
      pickup_datetime: 'TIMESTAMP', dropoff_datetime: 'TIMESTAMP',
      PULocationID: 'INTEGER', DOLocationID: 'INTEGER', SR_Flag: 'VARCHAR'
    })`,

  joins: `
    WITH revenue AS (
      FROM (${hourlyRevenue('green', paths.input_green, 'lpep_pickup_datetime')})
      FULL JOIN (${hourlyRevenue('yellow', paths.input_yellow, 'tpep_pickup_datetime')}) USING (hour, zone)
    )
    SELECT revenue.*, zones.borough, zones.zone AS zone_name, zones.service_zone
    FROM revenue JOIN read_csv(${quoteText(paths.zones)}, header = true, auto_detect = false, columns = {
      locationid: 'INTEGER', borough: 'VARCHAR', zone: 'VARCHAR', service_zone: 'VARCHAR'
    }) AS zones ON revenue.zone = zones.locationid`,
};

const instance = await DuckDBInstance.create(':memory:', {
  threads: String(availableParallelism()),
  preserve_insertion_order: 'false',
});
const connection = await instance.connect();
mkdirSync(paths.output, { recursive: true });
await connection.run(`COPY (${QUERIES[positionals[0] ?? '']}) TO ${quoteText(join(paths.output, 'part-0.parquet'))}`);
