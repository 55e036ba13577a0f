import { SparkinError } from "../../errors.js";
import { showPath } from "../../session/caller.js";
import type { Connection } from "../../session/connection.js";
import { bindParameters, type Parameter } from "../../session/parameters.js";
import { sqlName } from "../../sql/names.js";
import { classify } from "../../sql/outline/statement.js";
import { unedited } from "../../sql/splice.js";
import { tokenize } from "../../sql/tokens.js";
import type { Notebook } from "../notebook/notebook.js";
import { cannotRun, noteSkipped, runPythonCell } from "../notebook/run-cells.js";
import type { CallPython } from "../python/exchange.js";
import { Graph, type Name, type Namespace } from "./graph.js";
import { nameFromPython, takeDeclarations } from "./python-files.js";
import { Refresh } from "./refresh.js";
import { resolveQuery } from "./resolve-query.js";
import { type Loading, SqlFile } from "./sql-files.js";

export interface Pipeline {
  readonly label: string;
  readonly notebooks: readonly Notebook[];
  readonly namespace: Namespace;
  readonly settings: readonly Parameter[];
  readonly given: readonly Name[];
}

/** What python/sparkin_job/pipeline/ asks. */
export type PipelineQuestion =
  | { readonly kind: "pipeline" }
  | { readonly kind: "table"; readonly name: string; readonly asStream: boolean; readonly site: string }
  | { readonly kind: "query"; readonly text: string; readonly site: string };

/** Python's own scope is 0, and those of the notebooks that a job runs count up from there. */
const scopeOf = (file: number): number => -1 - file;

/** Loads a pipeline's files, and refreshes it. */
export class PipelineRun {
  readonly #loading: Loading;

  constructor(
    connection: Connection,
    private readonly pipeline: Pipeline,
  ) {
    const { namespace, settings, given } = pipeline;
    const setting = (pattern: RegExp) => settings.find(({ name }) => pattern.test(name))?.text;
    const hinted = {
      catalog: setting(/^(pipelines\.)?catalog$/),
      schema: setting(/^(pipelines\.)?(schema|target|database)$/),
    };
    const graph = new Graph(namespace);
    this.#loading = {
      connection,
      graph,
      refresh: new Refresh(connection, graph, given, hinted),
      bindings: bindParameters(settings),
    };
  }

  get stoodIn(): readonly Name[] {
    return this.#loading.refresh.stoodIn;
  }

  async run(python?: CallPython): Promise<void> {
    const { graph, refresh } = this.#loading;
    for (const [index, notebook] of this.pipeline.notebooks.entries())
      await this.#load(notebook, scopeOf(index), python);
    if (graph.dataSets.length === 0)
      throw new SparkinError(
        `${this.pipeline.label} defines no data set: run a file that is no pipeline with I run "…"`,
      );
    await refresh.run();
  }

  async answer(question: PipelineQuestion, python: CallPython): Promise<unknown> {
    const { refresh } = this.#loading;
    if (question.kind === "pipeline") return this.run(python);
    const where = this.#showSite(question.site);
    if (question.kind === "table") {
      const { name, asStream } = question;
      const { table, streaming } = await refresh.resolve({ name: nameFromPython(name), where, asStream });
      return { name: sqlName(table), streaming };
    }
    if (classify(tokenize(question.text)).kind !== "query") return { text: question.text };
    const { query, ...rest } = await resolveQuery(refresh, unedited(question.text), { whereOf: () => where });
    return { text: query.text, ...rest };
  }

  async #load(notebook: Notebook, scope: number, python: CallPython | undefined): Promise<void> {
    const sql = new SqlFile(this.#loading, notebook);
    for (const cell of notebook.cells) {
      if (cell.kind === "other" || cell.kind === "run") throw cannotRun(notebook, cell);
      // Databricks passes over a pipeline's cells in another language than the notebook's.
      if (cell.kind !== notebook.language) noteSkipped(notebook, cell);
      else if (cell.kind === "sql") await sql.read(cell);
      else if (python) await runPythonCell(this.#loading.connection, notebook, cell, { id: scope, notebook }, python);
    }
    if (python) await takeDeclarations(this.#loading, python, (site) => this.#showSite(site));
  }

  #showSite(site: string): string {
    const [, path = "", line = ""] = /^(.*)(:\d+)$/s.exec(site) ?? [];
    if (path === "") return this.pipeline.label;
    return (this.pipeline.notebooks.find((notebook) => notebook.path === path)?.label ?? showPath(path)) + line;
  }
}
