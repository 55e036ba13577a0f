import type { CommandOf } from "../../../logical/commands.js";
import type { WriteTarget } from "../../engine.js";
import type { Database } from "../duckdb/database.js";
import type { Executor } from "../execution/executor.js";
import { refuse } from "../expressions/failures.js";
import type { Plan } from "../plan/plan.js";
import { filesRead } from "../plan/properties.js";
import { type Analyzer, FILE_FORMATS } from "./analyzer.js";
import { optionsOf } from "./views.js";

/** Writes a query's rows to files. */
export class FileWriter {
  constructor(
    private readonly analyzer: Analyzer,
    private readonly executor: Executor,
    private readonly database: Database,
  ) {}

  async insertDirectory(node: CommandOf<"insertDirectory">): Promise<void> {
    const { path, options } = optionsOf(node.options);
    const folder =
      (path === undefined ? node.path : node.path === undefined && path) ||
      refuse("a directory given twice or not at all");
    const plan = await this.analyzer.plan(node.query);
    await this.write(plan, { format: node.format, path: folder, mode: "overwrite", partitionBy: [], options });
  }

  async write(plan: Plan, target: WriteTarget): Promise<void> {
    if (!FILE_FORMATS.test(target.format)) refuse(`the format ${target.format}`);
    if (this.analyzer.settings.dynamicOverwrite && target.mode === "overwrite" && target.partitionBy.length > 0)
      refuse("a dynamic overwrite of partition folders");
    const { table } = await this.executor.hold(plan);
    const { writeFiles } = await import("../files/write-files.js");
    try {
      const source = { columns: plan.output, table, files: filesRead(plan) };
      await writeFiles(
        source,
        { ...target, format: target.format.toLowerCase() },
        this.analyzer.context,
        this.database,
      );
    } finally {
      await this.database.execute(`DROP TABLE ${table}`);
    }
  }
}
