import { SparkError, SparkinError, SparkUnavailable } from "../../errors.js";
import type { Wire } from "../../protocol/messages.js";
import { sqlName } from "../../sql/names.js";
import { holdsType } from "../../types/data-types.js";
import { mappingClause } from "../delta-names.js";
import { type Catalog, keyOf, type Parts, shownName } from "./names/catalog.js";
import { createView } from "./rows.js";
import type { Sender } from "./sender.js";
import type { Site } from "./site.js";

const STAGING_VIEW = "sparkin_staging";
const NO_DELTA = /DATA_SOURCE_NOT_FOUND|DELTA_CONFIGURE_SPARK_SESSION/;

/** A session's scratch schemas, and the tables that sparkin itself puts in them. */
export class Scratch {
  /** Whether the stored tables are Delta tables. Undefined until there is one. */
  delta: boolean | undefined;
  readonly #catalog: Catalog;
  readonly #site: Site;
  /** Those that may exist. A schema is listed before it is made, in case the answer never comes. */
  readonly #schemas = new Map<string, Parts>();

  constructor(catalog: Catalog, site: Site) {
    this.#catalog = catalog;
    this.#site = site;
  }

  /** Notes a scratch schema that a statement is about to make. */
  expect(namespace: Parts): Parts {
    const schema = this.#catalog.scratchSchema(namespace);
    this.#schemas.set(keyOf(schema), schema);
    return schema;
  }

  async make(namespace: Parts, sender: Sender): Promise<Parts> {
    const schema = this.expect(namespace);
    try {
      await sender.rows(`CREATE SCHEMA IF NOT EXISTS ${sqlName(schema)}`);
    } catch (error) {
      if (!(error instanceof SparkError)) throw error;
      throw new SparkUnavailable(`The scenario's scratch schema could not be made: ${error.message}`);
    }
    return schema;
  }

  /** Makes a table that jobs may write to. */
  async store(written: Parts, rows: Wire.Relation, sender: Sender): Promise<void> {
    const { deltaMissing } = this.#site;
    if (deltaMissing) {
      throw new SparkUnavailable(
        `A stored table needs Delta Lake, but ${deltaMissing}. Once it is there, run "sparkin spark stop" and try again.`,
      );
    }
    const name = this.#catalog.fullName(written);
    const table = sqlName(this.#catalog.scratchTable(name));
    await this.make(name.slice(0, -1), sender);
    await createView(sender.client, STAGING_VIEW, rows, sender.options);
    const { columns } = await sender.query(`SELECT * FROM ${STAGING_VIEW} LIMIT 0`);
    // Delta Lake would take such a column, and then fail to read the table.
    const untyped = columns.find(({ type }) => holdsType(type, ({ kind }) => kind === "void"));
    if (untyped)
      throw new SparkinError(`A stored table cannot hold void: give the column ${untyped.name} another type.`);
    const mapping = mappingClause(columns);
    if (this.#catalog.find(written)) await sender.rows(`DROP TABLE IF EXISTS ${table}`);
    if (this.delta !== false) {
      try {
        await sender.rows(`CREATE TABLE ${table} USING delta ${mapping} AS TABLE ${STAGING_VIEW}`);
        this.delta = true;
      } catch (error) {
        if (!(this.#site.shared && error instanceof SparkError && NO_DELTA.test(error.message))) throw error;
        this.delta = false;
      }
    }
    if (!this.delta) await sender.rows(`CREATE TABLE ${table} AS TABLE ${STAGING_VIEW}`);
    await sender.rows(`DROP VIEW ${STAGING_VIEW}`);
    this.#catalog.addTable(written);
  }

  get names(): string[] {
    return [...this.#schemas.values()].map(shownName);
  }

  async drop(sender: Sender): Promise<void> {
    for (const [key, schema] of this.#schemas) {
      await sender.rows(`DROP SCHEMA IF EXISTS ${sqlName(schema)} CASCADE`);
      this.#schemas.delete(key);
    }
  }
}
