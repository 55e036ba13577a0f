import { type DataFrame, type Session, sql } from "sparkin";

const withFitness = (members: DataFrame): DataFrame =>
  sql`SELECT id, x, sin(x) + sin(x / 5) AS fitness FROM ${members}`;

/** Three numbers from 0 to 1 for each member. Unlike rand(seed), they do not change with Spark's partitions. */
const withDice = (members: DataFrame, seed: number, round: number): DataFrame => sql`
  SELECT *, transform(array(1, 2, 3), n -> pmod(xxhash64(${seed}, ${round}, id, n), 1000000) / 1000000) AS dice
  FROM ${members}`;

/** One member goes, the less fit more likely and the fittest never. A changed copy of another takes its place. */
const nextRound = (members: DataFrame): DataFrame => sql`
  WITH risks AS (SELECT *, dice[0] * (max(fitness) OVER () - fitness) AS risk FROM ${members}),
       fates AS (SELECT *, id = max_by(id, risk) OVER () AS goes FROM risks)
  SELECT id, IF(goes, max_by(x + 2 * dice[1] - 1, IF(goes, -1, dice[2])) OVER (), x) AS x FROM fates`;

export default async function evolve(spark: Session, { seed, size, rounds }: Record<string, number>) {
  let members = sql`SELECT id, 10 * id / ${size} AS x FROM range(${size})`;
  for (let round = 0; round < rounds; round++) {
    // Collecting each round keeps the query from growing.
    const rows = await spark.collect(nextRound(withDice(withFitness(members), seed, round)));
    members = sql`SELECT inline(${rows})`;
  }
  return sql`SELECT x, fitness, fitness = max(fitness) OVER () AS best FROM ${withFitness(members)} ORDER BY x`;
}
