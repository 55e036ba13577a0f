"""The job of revenue.sql, as a PySpark function."""

from pyspark.sql import DataFrame
from pyspark.sql import functions as F


def revenue(orders: DataFrame, customers: DataFrame) -> DataFrame:
    paid = orders.where(F.col("status") == "paid")
    return (
        paid.join(customers, paid["customer_id"] == customers["id"])
        .groupBy("country")
        .agg(F.count("*").alias("orders"), F.sum("amount").alias("revenue"))
    )
