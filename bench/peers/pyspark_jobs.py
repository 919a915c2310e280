"""The three examples in PySpark, for Apache Spark or Sail."""

import argparse
import atexit
import os

from pyspark.sql import SparkSession
from pyspark.sql import functions as F

REVENUE_REPORT = """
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
    GROUP BY 1, 2, 3
"""

FOR_HIRE_COLUMNS = [
    "hvfhs_license_num STRING",
    "dispatching_base_num STRING",
    "pickup_datetime TIMESTAMP",
    "dropoff_datetime TIMESTAMP",
    "PULocationID INT",
    "DOLocationID INT",
    "SR_Flag STRING",
]


def revenue_report(spark, args):
    def read_trips(service, path, prefix):
        return (
            spark.read.parquet(path)
            .withColumnRenamed(prefix + "_pickup_datetime", "pickup_datetime")
            .withColumnRenamed(prefix + "_dropoff_datetime", "dropoff_datetime")
            .withColumn("service_type", F.lit(service))
        )

    green = read_trips("green", args.input_green, "lpep")
    yellow = read_trips("yellow", args.input_yellow, "tpep")
    common = sorted(set(green.columns) & set(yellow.columns))
    green.select(*common).union(yellow.select(*common)).createOrReplaceTempView("trips")
    return spark.sql(REVENUE_REPORT).coalesce(1)


def csv_to_parquet(spark, args):
    return spark.read.csv(args.input, schema=", ".join(FOR_HIRE_COLUMNS), header=True).repartition(24)


def hourly_joins(spark, args):
    def hourly_revenue(service, path, pickup_time):
        keys = [F.date_trunc("hour", pickup_time).alias("hour"), F.col("PULocationID").alias("zone")]
        totals = [F.sum("total_amount").alias(service + "_amount"), F.count(F.lit(1)).alias(service + "_trips")]
        return spark.read.parquet(path).where(pickup_time + " >= '2019-01-01 00:00:00'").groupBy(*keys).agg(*totals)

    green = hourly_revenue("green", args.input_green, "lpep_pickup_datetime")
    yellow = hourly_revenue("yellow", args.input_yellow, "tpep_pickup_datetime")
    revenue = green.join(yellow, on=["hour", "zone"], how="outer")
    zones = spark.read.option("header", True).csv(args.zones).withColumnRenamed("zone", "zone_name")
    return revenue.join(zones, revenue["zone"] == zones["locationid"]).drop("locationid")


def on_spark(args):
    return (
        SparkSession.builder.master(f"local[{args.cores}]")
        .config("spark.driver.memory", "4g")
        .config("spark.driver.host", "127.0.0.1")
        .config("spark.ui.enabled", "false")
    )


def on_sail(_args):
    # Sail reads every SAIL_ variable as a setting of its own, and refuses to start with this one.
    os.environ.pop("SAIL_PYTHON", None)
    from pysail.spark import SparkConnectServer

    server = SparkConnectServer(ip="127.0.0.1", port=0)
    server.start(background=True)
    # The server must outlive the client's own exit handler, which retries for minutes if nothing answers.
    atexit.register(server.stop)
    host, port = server.listening_address
    return SparkSession.builder.remote(f"sc://{host}:{port}")


ENGINES = {"spark": on_spark, "sail": on_sail}
JOBS = {"revenue": revenue_report, "convert": csv_to_parquet, "joins": hourly_joins}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("engine", choices=ENGINES)
    parser.add_argument("job", choices=JOBS)
    parser.add_argument("--cores", default="*", help="for Spark; Sail uses them all")
    parser.add_argument("--output", required=True)
    for name in ("--input", "--input_green", "--input_yellow", "--zones"):
        parser.add_argument(name)
    args = parser.parse_args()

    spark = ENGINES[args.engine](args).config("spark.sql.session.timeZone", "UTC").getOrCreate()
    JOBS[args.job](spark, args).write.mode("overwrite").parquet(args.output)
    spark.stop()


if __name__ == "__main__":
    main()
