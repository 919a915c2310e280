// Turns for-hire vehicle trips from CSV (plain or gzipped) into 24 Parquet files.
import { parseArgs } from 'node:util';
import { SparkSession } from 'kindling';

const USAGE = 'Usage: csv-to-parquet.ts --input PATH --output FOLDER';

// Declaring the types saves the pass over the file that inferring them would take.
const SCHEMA = `
  hvfhs_license_num    STRING,
  dispatching_base_num STRING,
  pickup_datetime      TIMESTAMP,
  dropoff_datetime     TIMESTAMP,
  PULocationID         INT,
  DOLocationID         INT,
  SR_Flag              STRING
`;

function readArguments(): { input: string; output: string } {
  const text = { type: 'string' } as const;
  try {
    const { input, output } = parseArgs({ options: { input: text, output: text } }).values;
    if (input && output) return { input, output };
  } catch {
    // An unknown argument gets the same answer as a missing one.
  }
  console.error(USAGE);
  process.exit(2);
}

const { input, output } = readArguments();
const spark = SparkSession.builder()
  .appName('csv-to-parquet')
  .config('spark.sql.session.timeZone', 'UTC')
  .getOrCreate();

const trips = spark.read.option('header', true).schema(SCHEMA).csv(input);
await trips.repartition(24).write.mode('overwrite').parquet(output);
await spark.stop();
