import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.from_unixtime;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.round;

import org.apache.spark.sql.Column;
import org.apache.spark.sql.SparkSession;

/** The same job as extract.sql. Its arguments are SOURCE TARGET [OFFSET]. */
public class ExtractJob {
  public static void main(String[] args) {
    SparkSession spark = SparkSession.builder().config("spark.sql.session.timeZone", "UTC").getOrCreate();
    Column offset = args.length > 2 ? lit(Double.parseDouble(args[2])) : col("offset");

    spark.read().schema("epoch bigint, offset double, message string").json(args[0])
        .select(
            col("message"),
            from_unixtime(col("epoch")).as("gmt"),
            from_unixtime(col("epoch").plus(round(offset.multiply(3600)))).as("local"))
        .write().mode("overwrite").json(args[1]);
    spark.stop();
  }
}
