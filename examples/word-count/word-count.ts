import { type DataFrame, sql } from "sparkin";

const BETWEEN_WORDS = "[^\\p{L}]+";

/** One lower-case `word` a row, from lines in a column named `value`. */
export const wordsFrom = (lines: DataFrame): DataFrame => sql`
  SELECT word
  FROM (SELECT explode(split(lower(value), ${BETWEEN_WORDS})) AS word FROM ${lines})
  WHERE word != ''`;

export const wordCountsFrom = (words: DataFrame): DataFrame =>
  sql`SELECT word, count(*) AS count FROM ${words} GROUP BY word`;

export const wordCounts = (lines: DataFrame): DataFrame => wordCountsFrom(wordsFrom(lines));

export const commonest = (counts: DataFrame, limit: number): DataFrame =>
  sql`SELECT * FROM ${counts} ORDER BY count DESC, word LIMIT ${limit}`;
