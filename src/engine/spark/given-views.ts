import type { Wire } from "../../protocol/messages.js";
import { isPrivateName, lastPart, PRIVATE_PREFIX } from "../../sql/names.js";
import { quoteName } from "../../types/data-types.js";
import { type Catalog, type Entry, keyOf, type Parts } from "./names/catalog.js";
import { placeOf } from "./names/redirect-reads.js";
import { createView, fetchRows } from "./rows.js";
import { Sender } from "./sender.js";

const HOLDER_PREFIX = `${PRIVATE_PREFIX}table_`;

interface Given {
  /** With its catalog and schema. */
  readonly name: Parts;
  readonly rows: Wire.Relation;
  /** Whether the view of its own name is still ours. */
  shown: boolean;
  /** That view's plan, by which to tell whether a client that we cannot see has replaced it. */
  plan?: string;
}

/**
 * A given table with a one-part name is a temporary view of that name, so that any client finds it. But a job's
 * temporary view only hides a real table: that view itself, older views and `default.t` still read the table, and it
 * comes back when the view is dropped. So once that could matter, the rows get a second view, their holder.
 */
export class GivenViews {
  readonly #catalog: Catalog;
  readonly #givens = new Map<string, Given>();
  /** The names that have had a holder, which views may still read. */
  readonly #held = new Set<string>();

  constructor(catalog: Catalog) {
    this.#catalog = catalog;
  }

  /** Makes the rows readable under a name. `sql` is their query, if they were not sent. */
  async give(
    written: Parts,
    rows: Wire.Relation,
    sender: Sender,
    { sql, temporary = false }: { readonly sql?: string | undefined; readonly temporary?: boolean | undefined },
  ): Promise<void> {
    const catalog = this.#catalog;
    if (temporary && written.length === 1 && this.#isTable(written)) {
      await this.makeWay(written, sender);
      return createView(sender.client, lastPart(written), rows, { ...sender.options, sql })
        .then(() => catalog.addJobView(lastPart(written)))
        .finally(() => this.settle(sender));
    }
    const view = catalog.viewName(written);
    const name = catalog.fullName(written);
    await createView(sender.client, view, rows, { ...sender.options, sql });
    const given = !temporary && written.length === 1 && view === written[0] && !isPrivateName(view);
    catalog.addView(written, { loaded: !temporary, sent: sql === undefined, given });
    if (given) this.#givens.set(keyOf(written), { name, rows, shown: true });
    if (this.#held.has(keyOf(written))) await this.hold(written, sender);
    await this.settle(sender);
  }

  /** Has a stored table made, and drops the view that would hide it. */
  async store(written: Parts, sender: Sender, make: () => Promise<void>): Promise<void> {
    const catalog = this.#catalog;
    const hiding = catalog.isJobView(written) ? written[0] : catalog.find(written)?.view;
    await make();
    if (hiding === undefined) return;
    await dropView(hiding, sender);
    catalog.dropView(hiding);
    await this.settle(sender);
  }

  /** Whether a table lies behind this name, which a temporary view must hide and not replace. */
  #isTable(written: Parts): boolean {
    const entry = this.#catalog.find(this.#catalog.fullName(written));
    return this.#givens.has(keyOf(written)) || (entry !== undefined && entry.view === undefined);
  }

  /** Gives the table of this name its holder, if it is one of these. */
  async hold(parts: Parts, sender: Sender): Promise<void> {
    const entry = this.#catalog.find(parts);
    const given = entry && this.#givenOf(entry);
    if (!entry || !given) return;
    if (!entry.held) {
      const holder = HOLDER_PREFIX + lastPart(entry.written);
      await createView(sender.client, holder, given.rows, sender.options);
      this.#catalog.hold(entry, holder);
      this.#held.add(keyOf(entry.written));
    }
    if (given.shown && given.plan !== undefined && given.plan !== (await planOf(lastPart(given.name), sender))) {
      given.shown = false;
      this.#catalog.addJobView(lastPart(given.name));
    }
  }

  /** Frees a table's name for a temporary view. If none takes it, `settle` gives it back. */
  async makeWay(parts: Parts, sender: Sender): Promise<void> {
    const given = this.#givens.get(keyOf(parts));
    if (!given) return;
    await this.hold(given.name, sender);
    if (given.shown) await dropView(lastPart(parts), sender);
    given.shown = false;
  }

  /** Call this before code that sparkin cannot see runs in the session. */
  async watch(sender: Sender): Promise<void> {
    for (const given of this.#givens.values()) {
      if (given.shown) given.plan ??= await planOf(lastPart(given.name), sender);
    }
  }

  /** Learns from Spark's list of temporary views, in lower case, which are the jobs' own. */
  learn(listed: ReadonlySet<string>): void {
    const { entries, jobViews } = this.#catalog;
    const ours = new Set(entries.map(({ view }) => view?.toLowerCase()));
    for (const given of this.#givens.values()) {
      const view = lastPart(given.name).toLowerCase();
      given.shown &&= listed.has(view);
      if (given.shown) ours.add(view);
    }
    jobViews.clear();
    for (const view of listed) if (!ours.has(view)) jobViews.add(view);
  }

  /** Shows each table that is no longer hidden, and forgets each that has been dropped or replaced. */
  async settle({ client }: Sender): Promise<void> {
    const sender = new Sender(client);
    for (const [key, given] of this.#givens) {
      const view = lastPart(given.name);
      const entry = this.#catalog.find(given.name);
      const isHidden = this.#catalog.isJobView([view]);
      if (!entry || !this.#givenOf(entry)) {
        this.#givens.delete(key);
        await dropView(HOLDER_PREFIX + view, sender);
        if (!isHidden && entry?.view?.toLowerCase() !== view.toLowerCase()) await dropView(view, sender);
        // Older views go on to read what has taken the table's place, if anything has.
        const holder = `CREATE TEMPORARY VIEW ${quoteName(HOLDER_PREFIX + view)}`;
        if (entry && this.#held.has(key)) await sender.succeeds(`${holder} AS TABLE ${placeOf(this.#catalog, entry)}`);
      } else if (!given.shown && !isHidden) {
        await createView(client, view, given.rows);
        given.shown = true;
        given.plan &&= await planOf(view, sender);
      }
    }
  }

  #givenOf(entry: Entry): Given | undefined {
    return entry.given ? this.#givens.get(keyOf(entry.written)) : undefined;
  }
}

/** Not DROP VIEW, which would drop a cluster's real view of that name if the temporary one has gone. */
const dropView = (viewName: string, { client, options }: Sender): Promise<unknown> =>
  fetchRows(client, { catalog: { dropTempView: { viewName } } }, { signal: options.signal });

/** A view that was made from a relation keeps its analysed plan, and so the numbers of its columns. */
async function planOf(view: string, sender: Sender): Promise<string> {
  const [[plans] = []] = await sender.rows(`EXPLAIN EXTENDED TABLE ${quoteName(view)}`);
  return String(plans).split("== Optimized")[0] ?? "";
}
