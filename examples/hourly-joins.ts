// Hourly revenue of green and yellow taxis side by side, with the name of each pickup zone.
import { parseArgs } from 'node:util';
import { SparkSession, functions as F, type DataFrame } from 'kindling';

const USAGE = 'Usage: hourly-joins.ts --input_green PATH --input_yellow PATH --zones CSV --output FOLDER';

function readArguments(): { greenPath: string; yellowPath: string; zonesPath: string; output: string } {
  const text = { type: 'string' } as const;
  try {
    const { values } = parseArgs({ options: { input_green: text, input_yellow: text, zones: text, output: text } });
    const { input_green: greenPath, input_yellow: yellowPath, zones: zonesPath, output } = values;
    if (greenPath && yellowPath && zonesPath && output) return { greenPath, yellowPath, zonesPath, output };
  } catch {
    // An unknown argument gets the same answer as a missing one.
  }
  console.error(USAGE);
  process.exit(2);
}

const { greenPath, yellowPath, zonesPath, output } = readArguments();
const spark = SparkSession.builder().appName('hourly-joins').config('spark.sql.session.timeZone', 'UTC').getOrCreate();

function hourlyRevenue(service: string, path: string, pickupTime: string): DataFrame {
  return spark.read
    .parquet(path)
    .where(`${pickupTime} >= '2019-01-01 00:00:00'`) // Real files hold a few trips from meters with a wrong clock.
    .groupBy(F.date_trunc('hour', pickupTime).alias('hour'), F.col('PULocationID').alias('zone'))
    .agg(F.sum('total_amount').alias(`${service}_amount`), F.count(F.lit(1)).alias(`${service}_trips`));
}

const green = hourlyRevenue('green', greenPath, 'lpep_pickup_datetime');
const yellow = hourlyRevenue('yellow', yellowPath, 'tpep_pickup_datetime');

// An outer join keeps the hours in which only one service had a trip.
const revenue = green.join(yellow, ['hour', 'zone'], 'outer');

const zones = spark.read.csv(zonesPath, { header: true }).withColumnRenamed('zone', 'zone_name');
const report = revenue.join(zones, revenue.col('zone').eq(zones.col('locationid'))).drop('locationid');

await report.write.mode('overwrite').parquet(output);
await spark.stop();
