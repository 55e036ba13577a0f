"""Which cars pass their MOT? Run it as: spark-submit mot.py --results FILE --out FOLDER"""

import argparse

from pyspark.ml import Pipeline
from pyspark.ml.classification import RandomForestClassifier
from pyspark.ml.feature import VectorAssembler
from pyspark.sql import DataFrame, SparkSession
from pyspark.sql import functions as F


def first_tests(results: DataFrame) -> DataFrame:
    """Each car once, at its first test."""
    return (
        results.where(F.col("test_class_id").cast("string").startswith("4") & F.col("test_type").isin("N", "NT"))
        .dropna(subset=["test_date", "first_use_date"])
        .groupBy("vehicle_id")
        .agg(F.min_by(F.struct("*"), F.struct("test_date", "test_id")).alias("test"))
        .select("test.*")
        .select(
            "vehicle_id",
            "make",
            F.floor(F.months_between("test_date", "first_use_date") / 12).alias("age"),
            F.round("test_mileage", -4).cast("int").alias("mileage"),
            F.col("test_result").isin("P", "PRS").alias("passed"),
        )
    )


def pass_rate(cars: DataFrame, by: str) -> DataFrame:
    return cars.groupBy(by).agg(F.count("*").alias("cars"), F.avg(F.col("passed").cast("int")).alias("pass_rate"))


def age_and_mileage(cars: DataFrame) -> DataFrame:
    return cars.agg(F.covar_samp("age", "mileage").alias("covariance"), F.corr("age", "mileage").alias("correlation"))


def forest_score(cars: DataFrame, seed: int) -> DataFrame:
    """Learns from three cars in four. Scores the forest on the rest, and also always guessing the commonest result."""
    known = cars.dropna(subset=["mileage"]).withColumn("label", F.col("passed").cast("double"))
    held_back = F.xxhash64("vehicle_id", F.lit(seed)) % 4 == 0
    features = VectorAssembler(inputCols=["age", "mileage"], outputCol="features")
    model = Pipeline(stages=[features, RandomForestClassifier(numTrees=10, seed=seed)]).fit(known.where(~held_back))
    return model.transform(known.where(held_back)).agg(
        F.avg((F.col("prediction") == F.col("label")).cast("int")).alias("forest"),
        F.greatest(F.avg("label"), 1 - F.avg("label")).alias("guessing"),
    )


def main() -> None:
    parser = argparse.ArgumentParser()
    parser.add_argument("--results", required=True)
    parser.add_argument("--out", required=True)
    args = parser.parse_args()

    spark = SparkSession.builder.appName("mot").getOrCreate()
    cars = first_tests(spark.read.csv(args.results, header=True, inferSchema=True)).cache()
    for by in ("age", "make", "mileage"):
        pass_rate(cars, by).write.json(f"{args.out}/by-{by}", mode="overwrite")
    age_and_mileage(cars).show()
    spark.stop()


if __name__ == "__main__":
    main()
