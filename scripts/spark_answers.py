"""Fills files of SQL cases with Apache Spark's answers, in place. A new case needs only `sql`, and perhaps `ansi` and `zone`.

Usage: python scripts/spark_answers.py FILE...   (needs pyspark 4.3)
"""
import json
import sys


def answer(spark, case):
    given = {key: case[key] for key in ("sql", "ansi", "zone") if key in case}
    spark.conf.set("spark.sql.ansi.enabled", str(case.get("ansi", True)).lower())
    spark.conf.set("spark.sql.session.timeZone", case.get("zone", "UTC"))
    try:
        data = spark.sql(case["sql"])
        nullable = "".join(str(int(field.nullable)) for field in data.schema.fields)
        return {**given, "schema": data.schema.simpleString(), "nullable": nullable, "rows": data.toJSON().collect()}
    except Exception as error:
        condition = error.getCondition() if hasattr(error, "getCondition") else None
        named = [part.split("]")[0] for part in str(error).split("[")[1:] if part.split("]")[0].replace(".", "").replace("_", "").isupper()]
        return {**given, "error": condition or (named[0] if named else "UNKNOWN")}


def fill(spark, path):
    with open(path, encoding="utf-8") as file:
        cases = [json.loads(line) for line in file if line.strip()]
    answers = [case if "schema" in case or "error" in case else answer(spark, case) for case in cases]
    with open(path, "w", encoding="utf-8") as file:
        file.writelines(json.dumps(case, ensure_ascii=False) + "\n" for case in answers)


if __name__ == "__main__":
    from pyspark.sql import SparkSession

    session = SparkSession.builder.master("local[1]").config("spark.sql.shuffle.partitions", "2").getOrCreate()
    session.sparkContext.setLogLevel("OFF")
    for name in sys.argv[1:]:
        fill(session, name)
