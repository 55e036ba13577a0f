import type { OperatorOf } from "../../../../logical/operators.js";
import { refuse } from "../../expressions/failures.js";
import { isOrderable } from "../../expressions/ordering.js";
import { shuffled } from "../../plan/build.js";
import { type Environment, type Resolved, sameName } from "../names/scope.js";

/** These choose how Spark joins, and change no row. */
const JOIN_HINTS =
  /^(broadcast|broadcastjoin|mapjoin|merge|shuffle_merge|mergejoin|shuffle_hash|shuffle_replicate_nl)$/i;

function isValid({ name, args }: OperatorOf<"hint">, { columns }: Resolved): boolean {
  const [first] = args;
  const hasCount = typeof first === "number" && first > 0 && first <= 10_000;
  const keys = args.slice(hasCount ? 1 : 0);
  const isColumn = (key: (typeof args)[number]): boolean => {
    if (typeof key !== "object" || key.length !== 1 || /^(true|false|null)$/i.test(key.join())) return false;
    const [found, other] = columns.filter((column) => sameName(column.name, key[0] ?? ""));
    return found !== undefined && other === undefined && isOrderable(found.type);
  };
  if (/^coalesce$/i.test(name)) return hasCount && keys.length === 0;
  const takesKeys =
    /^(repartition|rebalance)$/i.test(name) || (/^repartition_by_range$/i.test(name) && keys.length > 0);
  return takesKeys && keys.every(isColumn);
}

/** After a partition hint the rows are the same, in an order that Spark leaves open. */
export function resolveHint(node: OperatorOf<"hint">, environment: Environment): Resolved {
  const input = environment.resolve(node.input, environment);
  if (JOIN_HINTS.test(node.name)) return input;
  if (environment.outer || !isValid(node, input)) refuse(`the hint ${node.name}, as it is used here,`);
  return { plan: shuffled(input.plan), columns: input.columns, below: input.below };
}
