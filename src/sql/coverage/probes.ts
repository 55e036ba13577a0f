import { behindGuards, type Question, type Rows } from "./points.js";

/** One way to put a question. */
export interface Probe {
  readonly question: Question;
  readonly rows: Rows;
  /** A query that has a row if the answer is yes. Without one, the question is a column of `rows.select`. */
  readonly query?: string;
}

const within = (withs: readonly string[], query: string): string =>
  withs.reduceRight((inner, clause) => `${clause} SELECT * FROM (${inner})`, query);

/** The query as it stands, and then, in case it is correlated, as a condition on the rows around it. */
function placings(rows: Rows, condition: string): string[] {
  const query = rows.filter?.(condition);
  if (query === undefined) return rows.fallback ? placings(rows.fallback, condition) : [];
  const { outer } = rows;
  if (outer?.rows === undefined || outer.lift) return [within(rows.withs, query)];
  const exists = `EXISTS (${within(rows.withs.slice(outer.rows.withs.length), query)})`;
  return [within(rows.withs, query), ...placings(outer.rows, behindGuards(outer.guards, exists))];
}

/** The ways to put a question, the cheapest first. */
export function probesFor(question: Question): Probe[] {
  const probes: Probe[] = [];
  for (let rows: Rows | undefined = question.rows; rows; rows = rows.fallback) {
    if (rows.select) probes.push({ question, rows });
    const queries = rows.filter ? placings(rows, `${question.selector} = ${question.value}`) : [];
    for (const query of queries) probes.push({ question, rows, query });
  }
  return probes;
}

/** Queries of one row each, as one. */
const sideBySide = (columns: readonly string[], parts: readonly string[]): string =>
  `SELECT ${columns.join(", ")} FROM ${parts.map((part, index) => `(${part}) part${index}`).join(", ")}`;

/** A query of one row, which has for each probe a count that is above zero if the answer is yes. It only reads. */
export function probeSql(probes: readonly Probe[]): string {
  const parts: string[] = [];
  const passes = new Map<Rows, { selectors: string[]; counts: string[] }>();
  for (const [index, { question, rows, query }] of probes.entries()) {
    if (query !== undefined) {
      parts.push(`SELECT count(*) AS n${index} FROM (${query})`);
      continue;
    }
    const pass = passes.get(rows) ?? { selectors: [], counts: [] };
    passes.set(rows, pass);
    if (!pass.selectors.includes(question.selector)) pass.selectors.push(question.selector);
    pass.counts.push(
      `count_if(__sparkin_${pass.selectors.indexOf(question.selector)} = ${question.value}) AS n${index}`,
    );
  }
  for (const [{ withs, select }, { selectors, counts }] of passes) {
    const columns = selectors.map((selector, index) => `${selector} AS __sparkin_${index}`).join(", ");
    parts.push(within(withs, `SELECT ${counts.join(", ")} FROM (${select?.(columns)})`));
  }
  return sideBySide(
    probes.map((_, index) => `n${index}`),
    parts,
  );
}

/** A query of one row, with the size of each of the factors. */
export function sizesSql({ withs, factors = [] }: Rows): string {
  const counts = factors.map((factor, index) => `SELECT count(*) AS n${index} FROM ${factor}`);
  return within(withs, sideBySide(["*"], counts));
}
