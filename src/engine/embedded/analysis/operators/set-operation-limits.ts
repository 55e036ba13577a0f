import type { OperatorOf } from "../../../../logical/operators.js";
import { columnsIn } from "../../expressions/expression.js";
import { refuse } from "../../expressions/failures.js";
import type { Plan } from "../../plan/plan.js";
import { countUses } from "../../plan/properties.js";
import { isRepeated, type Resolved, shown } from "../names/scope.js";

const holds = ({ plan }: Resolved, test: (node: Plan) => boolean): boolean => [...countUses(plan).keys()].some(test);

/** ReplaceDeduplicateWithAggregate renews the other columns, and the generator that ALL becomes keeps the old ones. */
const dropsDuplicatesByKey = (node: Plan): boolean =>
  node.kind === "aggregate" && node.items.some(({ expr }) => expr.name === "first" && expr.standsFor === "itself");

/** ReplaceExceptWithFilter checks one spelling of each column, and then looks up all of them. */
function spellsColumnTwice(node: Plan): boolean {
  const columns = node.kind === "filter" ? columnsIn(node.conditions).filter(({ text }) => text !== undefined) : [];
  const spellings = new Map(columns.map(({ id, text }) => [id, text]));
  return columns.some(({ id, text }) => spellings.get(id) !== text);
}

/** Refuses an INTERSECT or an EXCEPT of which Spark's optimizer may make an invalid plan. */
export function checkSparkCanPlan(
  { operator, all }: OperatorOf<"setOperation">,
  left: Resolved,
  right: Resolved,
): void {
  const name = operator.toUpperCase();
  if (all && [left, right].map(shown).some((side) => side.some((column) => isRepeated(column, side))))
    refuse(`${name} ALL of a column that is selected twice`);
  if (all && holds(left, dropsDuplicatesByKey)) refuse(`${name} ALL after dropDuplicates by some of the columns`);
  if (!all && operator === "except" && holds(right, spellsColumnTwice))
    refuse("EXCEPT of a filter that spells one column in two ways");
}
