import { SparkinError } from "../errors.js";
import { tokenize } from "../sql/tokens.js";
import { callerSource } from "./caller.js";
import { DataFrame } from "./data-frame.js";
import { plainLiteral } from "./parameters.js";
import { inCaller, inspectSql, withText } from "./placed-sql.js";
import { around, type Query, subquery } from "./query.js";
import { prepare } from "./script.js";

const MARK = "__sparkin_value__";

/** A lazy query. Interpolated, a DataFrame is a subquery and anything else is a bound value. */
export function sql(strings: TemplateStringsArray, ...values: unknown[]): DataFrame {
  if (!Array.isArray(strings))
    throw new SparkinError("sql is a template tag: write sql`SELECT …`, or call spark.sql(text)");
  // An escape that JavaScript does not know, such as \1, leaves only the raw text.
  const pieces = strings.map((piece: string | undefined, index) => piece ?? strings.raw[index] ?? "");
  const source = callerSource()(pieces.map((piece, index) => (index === 0 ? piece : `\${_${index}}${piece}`)).join(""));
  return new DataFrame(async (connection) => {
    refuseQuotedValues(pieces);
    const texts = new Map<string, string>();
    const inner: Query[] = [];
    for (const [index, value] of values.entries()) {
      const query = value instanceof DataFrame ? await value.toQuery(connection) : undefined;
      if (query !== undefined) inner.push(query);
      texts.set(
        `_${index + 1}`,
        ` ${query === undefined ? plainLiteral(value, `value ${index + 1}`) : subquery(query)} `,
      );
    }
    const bindings = { literals: new Map(), texts };
    const text = await inspectSql(connection, source, bindings, inCaller(connection, source));
    const [statement, ...others] = prepare(connection, withText(source, text), bindings);
    if (statement === undefined || others.length > 0) {
      throw new SparkinError("the sql tag takes exactly one query: use spark.sql(text) to run statements");
    }
    return around(statement, ...inner);
  });
}

/** A value inside quotes would end them, and its text would then be read as SQL. */
function refuseQuotedValues(pieces: readonly string[]): void {
  const text = pieces.join(` ${MARK} `);
  const free = tokenize(text).filter((token) => token.text === MARK);
  if (free.length === pieces.length - 1) return;
  throw new SparkinError(
    `a value in the sql tag stands inside quotes or a comment. It is bound as a value, so leave the quotes out:\n${pieces.join("${…}")}`,
  );
}
