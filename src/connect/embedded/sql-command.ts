import { NeedsSpark } from "../../errors.js";
import type { Command } from "../../logical/commands.js";
import type { Wire } from "../../protocol/messages.js";
import type { Lowering } from "../lower/lowering.js";
import { readSql } from "../lower/sql.js";
import { localFrame, NOTHING } from "../lower/tables/local-frame.js";
import { sqlText } from "../lower/tables/sql-arguments.js";
import { relationIn, sqlIn } from "../sql-commands.js";
import { listingFor } from "./sql-listings.js";

async function resultOf(command: Command, text: string, { engine }: Lowering): Promise<Wire.Relation> {
  // python/sparkin_job/upkeep.py sends the statement again, so marked, if the job reads its frame.
  if (command.kind === "upkeep" && text.startsWith("/* sparkin: report */"))
    throw new NeedsSpark("the report of OPTIMIZE or VACUUM");
  if (command.kind !== "changeRows" && command.kind !== "merge") {
    await engine.command(command, text);
    if (command.kind !== "set") return NOTHING;
    return localFrame("key string NOT NULL, value string NOT NULL", [[command.key, command.value]]);
  }
  const { updated, deleted, inserted } = await engine.change(command);
  const all = { affected: updated + deleted + inserted, updated, deleted, inserted };
  const counts = Object.entries(all).slice(0, command.kind === "merge" ? undefined : 1);
  return localFrame(counts.map(([name]) => `num_${name}_rows bigint`).join(), [counts.map(([, rows]) => BigInt(rows))]);
}

/** Does what `spark.sql` does at once, and gives the frame that it returns. */
export async function runSql(command: Wire.SqlCommand, lowering: Lowering): Promise<Wire.Relation> {
  const input = relationIn(command);
  const text = sqlText(sqlIn(input), lowering);
  const listing = input.sql && (await listingFor(text, lowering));
  if (listing) return listing;
  const statement = await readSql(text, input.withRelations?.references ?? [], lowering);
  if (statement.kind !== "query") return resultOf(statement, text, lowering);
  await lowering.engine.columns(await lowering.relation(input));
  return input;
}
