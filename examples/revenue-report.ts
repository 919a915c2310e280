// Monthly revenue of each pickup zone, for New York's green and yellow taxis.
import { parseArgs } from 'node:util';
import { SparkSession, functions as F, type DataFrame } from 'kindling';

const USAGE = 'Usage: revenue-report.ts --input_green PATH --input_yellow PATH --output FOLDER';

function readArguments(): { greenPath: string; yellowPath: string; output: string } {
  const text = { type: 'string' } as const;
  try {
    const { values } = parseArgs({ options: { input_green: text, input_yellow: text, output: text } });
    const { input_green: greenPath, input_yellow: yellowPath, output } = values;
    if (greenPath && yellowPath && output) return { greenPath, yellowPath, output };
  } catch {
    // An unknown argument gets the same answer as a missing one.
  }
  console.error(USAGE);
  process.exit(2);
}

const { greenPath, yellowPath, output } = readArguments();
const spark = SparkSession.builder()
  .appName('revenue-report')
  .config('spark.sql.session.timeZone', 'UTC')
  .getOrCreate();

/** Each service puts its own prefix on the two time columns. */
function readTrips(path: string, prefix: string): DataFrame {
  return spark.read
    .parquet(path)
    .withColumnRenamed(`${prefix}_pickup_datetime`, 'pickup_datetime')
    .withColumnRenamed(`${prefix}_dropoff_datetime`, 'dropoff_datetime');
}

const green = readTrips(greenPath, 'lpep');
const yellow = readTrips(yellowPath, 'tpep');

const yellowColumns = new Set(await yellow.columns());
const commonColumns = (await green.columns()).filter((name) => yellowColumns.has(name));

const greenTrips = green.select(...commonColumns).withColumn('service_type', F.lit('green'));
const yellowTrips = yellow.select(...commonColumns).withColumn('service_type', F.lit('yellow'));
greenTrips.union(yellowTrips).createOrReplaceTempView('trips');

const report = spark.sql(`
  SELECT
    PULocationID                         AS revenue_zone,
    date_trunc('month', pickup_datetime) AS revenue_month,
    service_type,
    sum(fare_amount)                     AS revenue_monthly_fare,
    sum(extra)                           AS revenue_monthly_extra,
    sum(mta_tax)                         AS revenue_monthly_mta_tax,
    sum(tip_amount)                      AS revenue_monthly_tip_amount,
    sum(tolls_amount)                    AS revenue_monthly_tolls_amount,
    sum(improvement_surcharge)           AS revenue_monthly_improvement_surcharge,
    sum(total_amount)                    AS revenue_monthly_total_amount,
    sum(congestion_surcharge)            AS revenue_monthly_congestion_surcharge,
    avg(passenger_count)                 AS avg_monthly_passenger_count,
    avg(trip_distance)                   AS avg_monthly_trip_distance
  FROM trips
  GROUP BY revenue_zone, revenue_month, service_type
`);

await report.coalesce(1).write.mode('overwrite').parquet(output);
await spark.stop();
