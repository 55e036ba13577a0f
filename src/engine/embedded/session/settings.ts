import { findZone, UTC, type Zone } from "../../../types/zone.js";
import { refuse } from "../expressions/failures.js";

const WHOLE_NUMBER = /^[1-9]\d{0,8}$/;
const TRUTH = /^(true|false)$/i;
const SIZE = /^(-1|\d{1,9}([kmg]b?|b)?)$/i;

/** Settings that are accepted with these values: they change how Spark works and not what it answers, or are its default. */
const HARMLESS: Readonly<Record<string, RegExp>> = {
  "spark.sql.shuffle.partitions": WHOLE_NUMBER,
  "spark.sql.adaptive.enabled": TRUTH,
  "spark.sql.adaptive.coalescePartitions.enabled": TRUTH,
  "spark.sql.adaptive.skewJoin.enabled": TRUTH,
  "spark.sql.adaptive.advisoryPartitionSizeInBytes": /^[1-9]\d{0,8}([kmg]b?|b)?$/i,
  "spark.sql.autoBroadcastJoinThreshold": SIZE,
  "spark.sql.broadcastTimeout": WHOLE_NUMBER,
  "spark.sql.cbo.enabled": TRUTH,
  "spark.sql.codegen.wholeStage": /^true$/i,
  "spark.sql.execution.arrow.pyspark.enabled": TRUTH,
  "spark.sql.execution.arrow.pyspark.fallback.enabled": TRUTH,
  "spark.sql.execution.arrow.maxRecordsPerBatch": WHOLE_NUMBER,
  "spark.sql.adaptive.localShuffleReader.enabled": TRUTH,
  "spark.sql.adaptive.coalescePartitions.parallelismFirst": TRUTH,
  "spark.sql.adaptive.coalescePartitions.initialPartitionNum": WHOLE_NUMBER,
  "spark.sql.adaptive.autoBroadcastJoinThreshold": SIZE,
  "spark.sql.cbo.joinReorder.enabled": TRUTH,
  "spark.sql.join.preferSortMergeJoin": TRUTH,
  "spark.sql.optimizer.dynamicPartitionPruning.enabled": TRUTH,
  "spark.sql.debug.maxToStringFields": WHOLE_NUMBER,
  "spark.sql.repl.eagerEval.enabled": TRUTH,
  "spark.sql.hive.convertMetastoreParquet": TRUTH,
  "spark.databricks.delta.optimizeWrite.enabled": TRUTH,
  "spark.databricks.delta.autoCompact.enabled": TRUTH,
  "spark.databricks.delta.retentionDurationCheck.enabled": TRUTH,
  "spark.databricks.io.cache.enabled": TRUTH,
  "spark.sql.caseSensitive": /^false$/i,
  "spark.sql.crossJoin.enabled": /^true$/i,
  "spark.sql.legacy.timeParserPolicy": /^corrected$/i,
  "spark.sql.mapKeyDedupPolicy": /^exception$/i,
  "spark.sql.storeAssignmentPolicy": /^ansi$/i,
  "spark.sql.timestampType": /^timestamp_ltz$/i,
  "spark.sql.variable.substitute": TRUTH,
};

/** These tune Hive and MapReduce, which write none of a scenario's tables. */
const HIVE_TUNING =
  /^(hive\.(exec\.(dynamic\.partition(\.mode)?|max\.(dynamic\.partitions(\.pernode)?|created\.files)|parallel|reducers\..+)|merge\..+|auto\.convert\.join|vectorized\..+|execution\.engine)|tez\..+|mapreduce\.(job\.(name|queuename)|(map|reduce)\.memory\.mb))$/;

/** Spark hands its settings on to Hadoop and to the file formats, which read these. Any other key is a job's variable. */
const RESERVED =
  /^(spark|databricks|delta|pipelines|hive|hadoop|mapred|mapreduce|yarn|tez|fs|dfs|file|ftp|s3|io|ipc|net|zlib|compression|textinputformat|parquet|orc|avro|iceberg|hoodie|datanucleus|javax?|com|org)\./i;

export interface Settings {
  readonly ansi: boolean;
  readonly zone: Zone;
  readonly maxViewDepth: number;
  /** An overwrite replaces only the partitions that it has rows for. */
  readonly dynamicOverwrite: boolean;
  /** Every MERGE may add columns, as if WITH SCHEMA EVOLUTION. */
  readonly autoMerge: boolean;
}

export const DEFAULT_SETTINGS: Settings = {
  ansi: true,
  zone: UTC,
  maxViewDepth: 100,
  dynamicOverwrite: false,
  autoMerge: false,
};

export function withSetting(settings: Settings, key: string, value: string): Settings {
  const zone = key === "spark.sql.session.timeZone" ? findZone(value) : undefined;
  if (zone) return { ...settings, zone };
  if (key === "spark.sql.ansi.enabled" && TRUTH.test(value))
    return { ...settings, ansi: value.toLowerCase() === "true" };
  if (key === "spark.sql.view.maxNestedViewDepth" && WHOLE_NUMBER.test(value))
    return { ...settings, maxViewDepth: Number(value) };
  if (key === "spark.sql.sources.partitionOverwriteMode" && /^(static|dynamic)$/i.test(value))
    return { ...settings, dynamicOverwrite: value.toLowerCase() === "dynamic" };
  if (key === "spark.databricks.delta.schema.autoMerge.enabled" && TRUTH.test(value))
    return { ...settings, autoMerge: value.toLowerCase() === "true" };
  const harmless = RESERVED.test(key) && !HIVE_TUNING.test(key) ? HARMLESS[key]?.test(value) : true;
  // The value is left out, since a setting may be a secret.
  return harmless ? settings : refuse(`this value of the setting ${key}`);
}
