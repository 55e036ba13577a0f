import type { Connection } from "../../session/connection.js";
import { type DataFrame, tableFrame } from "../../session/data-frame.js";
import type { GivenTables } from "../../session/given/given-tables.js";
import type { Parameter } from "../../session/parameters.js";
import { variablesOf } from "../../session/variables.js";
import { sqlName } from "../../sql/names.js";
import type { Places } from "../find-file.js";
import { zoneNames } from "../process-environment.js";
import { isExpectable } from "../thrown.js";
import { Dialogue } from "./dialogue.js";
import { errorOf } from "./failure.js";
import { findDbt } from "./find-dbt.js";
import { findProject } from "./find-project.js";
import { DEFAULT_TARGET, type Question } from "./messages.js";
import { requireAnyOrder } from "./open-order.js";
import { answerSurrounding, isSurrounding } from "./surroundings.js";
import { DbtTables } from "./tables.js";
import { varsOf } from "./values.js";
import { Warehouse } from "./warehouse.js";

export interface DbtRun {
  readonly selector: string;
  readonly folder: string | undefined;
  readonly places: Places;
  readonly vars: readonly Parameter[];
  readonly target: string | undefined;
}

const OVERWRITE_MODE = "spark.sql.sources.partitionOverwriteMode";

const homeOf = async (connection: Connection): Promise<string> =>
  connection.onCluster
    ? String((await connection.rows({ text: "SELECT current_database()" })).rows[0]?.[0])
    : "default";

/** insert_overwrite changes the setting, which on a warehouse would end with dbt's session. */
async function keepingOverwriteMode<T>(connection: Connection, work: () => Promise<T>): Promise<T> {
  const variables = variablesOf(connection);
  const before = variables.get(OVERWRITE_MODE);
  async function restore(): Promise<void> {
    if (variables.get(OVERWRITE_MODE) === before) return;
    const text = before?.text ?? "STATIC";
    await connection.run({ text: `SET ${OVERWRITE_MODE}=${text}` });
    variables.set(OVERWRITE_MODE, { text, isSetting: true });
  }
  const outcome = await work().catch(async (error: unknown) => {
    if (isExpectable(error)) await restore();
    throw error;
  });
  await restore();
  return outcome;
}

/** Runs the models that the selector names, and gives the last one's table. */
export async function runDbt(connection: Connection, givens: GivenTables, run: DbtRun): Promise<DataFrame | undefined> {
  const project = findProject(run.folder, run.places);
  const dbt = await findDbt(project.root);
  if (dbt.adapter === "databricks") connection.dialect = "databricks";
  const zone = await connection.zone();
  const request = {
    root: project.root,
    selector: run.selector,
    vars: varsOf(run.vars, zone),
    collections: run.vars.filter(({ isPlain, text }) => isPlain && /^[[{]/.test(text)).map(({ name }) => name),
    target: run.target ?? DEFAULT_TARGET,
    zone: zoneNames(zone).posix,
  };
  const home = await homeOf(connection);
  const warehouse = new Warehouse(connection, project, DbtTables.of(connection, givens), home);
  const answer = async (question: Question) =>
    isSurrounding(question) ? answerSurrounding(question, project.root, connection) : warehouse.answer(question);
  const dialogue = new Dialogue(dbt, request, connection.signal);
  const ending = await keepingOverwriteMode(connection, () => dialogue.hold(answer));
  if (ending.kind === "failed") throw errorOf(ending, project, dbt);
  // What reads the real time would differ anyway.
  if (warehouse.inOpenOrder.size > 0 && !dialogue.isLeftToChance)
    await requireAnyOrder(
      dialogue.exchanges,
      warehouse.inOpenOrder,
      new Dialogue(dbt, request, connection.signal),
      answer,
    );
  return warehouse.lastModel && tableFrame(sqlName([home, ...warehouse.lastModel].slice(-2)));
}
