"""Fills calls.jsonl with the name and the value that PySpark gives each call. A new line needs only `call`.

Usage: python test/functions/pyspark_answers.py   (needs pyspark 4.3)
"""
import json
from pathlib import Path

from pyspark.sql import SparkSession
from pyspark.sql import functions as F


def build(call):
    name, *args = call
    return getattr(F, name)(*[build(arg) if isinstance(arg, list) else arg for arg in args])


def fill(spark, folder):
    spark.conf.set("spark.sql.session.timeZone", "UTC")
    data = spark.sql((folder / "calls.sql").read_text())
    lines = []
    for line in (folder / "calls.jsonl").read_text().splitlines():
        case = json.loads(line)
        if "name" not in case:
            column = build(case["call"])
            case["name"] = data.select(column).columns[0]
            case["value"] = data.select(column.cast("string")).collect()[0][0]
        lines.append(json.dumps(case) + "\n")
    (folder / "calls.jsonl").write_text("".join(lines))


if __name__ == "__main__":
    fill(SparkSession.builder.master("local[1]").getOrCreate(), Path(__file__).parent)
