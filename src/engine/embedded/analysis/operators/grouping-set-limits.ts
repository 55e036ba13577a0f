import { type Aggregation, columnsIn, type Expr, findAll } from "../../expressions/expression.js";
import { refuse } from "../../expressions/failures.js";
import { namedOperand } from "../../functions/operators/named-operand.js";
import { isGroupingCall } from "../expressions/grouping-calls.js";
import { isWindowed, readBare } from "../expressions/hoisting.js";
import type { GroupingKeys, Item } from "../names/groups.js";
import type { VisibleColumn } from "../names/scope.js";

// Spark loses track of the keys of ROLLUP, CUBE and GROUPING SETS in several places, and then rejects the query.

const SETS = "ROLLUP, CUBE or GROUPING SETS";

const aggregatesKey = ({ window, args, filter }: Aggregation): boolean =>
  window?.frame !== undefined && [...args, ...(filter ? [filter] : [])].flatMap(readBare).length > 0;

/** `later` holds the expressions of HAVING and ORDER BY. */
export function checkGroupingSets(
  { sets, keys }: GroupingKeys,
  items: readonly Item[],
  later: readonly Expr[],
  from: readonly VisibleColumn[],
): void {
  if (!sets) return;
  const read = new Set(columnsIn([...keys, ...items.map((item) => item.expr), ...later]).map(({ id }) => id));
  const hidden = from.find((column) => column.hidden && read.has(column.id));
  if (hidden) refuse(`one side's ${hidden.name}, which USING has merged, beside ${SETS}`);
  const windows = findAll(
    items.map((item) => item.expr),
    isWindowed,
  );
  if (windows.some(aggregatesKey)) refuse(`an aggregate over a window of a key of ${SETS}`);
  const selected = new Set(items.map((item) => item.column.id));
  const inKeys = new Set(columnsIn(keys).map(({ id }) => id));
  const keysRead = columnsIn(later).flatMap(({ id }) => (inKeys.has(id) ? id : []));
  if ([...later.flatMap(readBare), ...keysRead].some((id) => !selected.has(id))) {
    refuse(`a column in HAVING or ORDER BY that is not selected under its own name, after ${SETS},`);
  }
  if (findAll(findAll(later, () => true).flatMap(namedOperand), isGroupingCall).length > 0) {
    refuse("grouping() under BETWEEN or nullif, in HAVING or ORDER BY,");
  }
  const repeats = new Set(sets.map((set) => String([...new Set(set)].sort()))).size < sets.length;
  if ((repeats || windows.length > 0) && findAll(later, isGroupingCall).length > 0) {
    refuse("grouping() in HAVING or ORDER BY, with a repeated set or a window function,");
  }
}
