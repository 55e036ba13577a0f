import type { Operator, OperatorOf } from "../../../../logical/operators.js";
import { type DataType, holdsType, sameType, typeText } from "../../../../types/data-types.js";
import { isAnsiInterval, widerType } from "../../expressions/common-type.js";
import type { Context } from "../../expressions/context.js";
import { at, raise, refuse } from "../../expressions/failures.js";
import { cast } from "../../functions/cast/cast.js";
import { groupable } from "../../functions/primitives.js";
import { computed, project } from "../../plan/build.js";
import { type Column, newColumns, type Plan, reference } from "../../plan/plan.js";
import { attributeOf, type Inputs, renewedAttributes } from "../names/frames.js";
import { type Environment, isRepeated, type Resolved, shown } from "../names/scope.js";
import { checkComparable } from "./distinct.js";
import { checkSparkCanPlan } from "./set-operation-limits.js";
import { alignedByName } from "./union-by-name.js";

/** Spark matches the fields of structs by position here, when their types agree. */
function columnType(a: DataType, b: DataType, context: Context): DataType {
  const type = widerType([a, b], context);
  if (type) return type;
  if (`${typeText(a)}${typeText(b)}`.includes("struct<")) refuse("a set operation on structs whose fields differ");
  // Spark may meet another error first.
  if ([a, b].some((side) => holdsType(side, (part) => part.kind === "map" || isAnsiInterval(part))))
    refuse(`a set operation on ${typeText(a)} and ${typeText(b)}`);
  return raise("INCOMPATIBLE_COLUMN_TYPE", `A column is ${typeText(a)} on one side and ${typeText(b)} on the other.`);
}

function combine(node: OperatorOf<"setOperation">, left: Resolved, right: Resolved, context: Context): Resolved {
  const { operator, all } = node;
  const [leftColumns, rightColumns] = [shown(left), shown(right)];
  if (leftColumns.length !== rightColumns.length) {
    raise(
      "NUM_COLUMNS_MISMATCH",
      `${operator.toUpperCase()} has ${leftColumns.length} columns on one side and ${rightColumns.length} on the other.`,
    );
  }
  const appends = operator === "union" && all;
  const fields = leftColumns.map((column, i) => ({
    ...column,
    type: columnType(column.type, rightColumns[i]?.type ?? column.type, context),
  }));
  const output = newColumns(fields);
  if (!appends) checkComparable(output);
  // Spark does not always find such a null equal to another.
  if (operator !== "union" && output.some(({ type }) => type.kind === "void"))
    refuse(`${operator.toUpperCase()} of a column that has no type`);
  if (operator !== "union") checkSparkCanPlan(node, left, right);
  const conformed = (source: Resolved): Plan => {
    const exprs = shown(source).map((column, i) => cast(reference(column), output[i]?.type ?? column.type, context));
    return project(
      source.plan,
      exprs.map((expr) => computed(appends ? expr : groupable(expr))),
    );
  };
  const { plan } = left;
  const unchanged =
    plan.output.length === output.length &&
    plan.output.every(
      (column, i) => column.id === leftColumns[i]?.id && sameType(column.type, output[i]?.type ?? column.type),
    );
  const continues =
    plan.kind === "setOperation" && operator === "union" && plan.operator === operator && plan.all === all && unchanged;
  const inputs = [...(continues ? plan.inputs : [conformed(left)]), conformed(right)];
  return {
    plan: { kind: "setOperation", operator, all, inputs, output },
    columns: leftColumns.map((column, i) => ({
      ...(output[i] as Column),
      // WidenSetOperationTypes puts an alias on a column that it casts.
      ...(sameType(column.type, (output[i] as Column).type)
        ? { qualifier: column.qualifier, attribute: attributeOf(column) }
        : { qualifier: [] }),
      repeated: isRepeated(column, leftColumns),
    })),
  };
}

/** Nothing of a union's right side is ever found by its frame, which spares a long chain the search. */
function framesOf({ operator }: OperatorOf<"setOperation">, left: Resolved, right: Resolved): Inputs | undefined {
  if (!left.frame || !right.frame) return undefined;
  if (operator === "union") return { frames: [left.frame] };
  return { frames: [left.frame, right.frame], renewed: renewedAttributes(left, right) };
}

export function resolveSetOperation(node: OperatorOf<"setOperation">, environment: Environment): Resolved {
  // A loop, because a chain of a thousand unions leans a thousand deep.
  const chain: OperatorOf<"setOperation">[] = [];
  let first: Operator = node;
  for (; first.kind === "setOperation"; first = first.left) chain.push(first);
  return chain.reduceRight(
    (left, link) => {
      const right = environment.resolve(link.right, { ...environment, namesUnseen: true });
      return at(link.origin, () => {
        const [first, second] = link.byName ? alignedByName(left, right, link.byName.fills) : [left, right];
        return { ...combine(link, first, second, environment.context), inputs: framesOf(link, left, right) };
      });
    },
    environment.resolve(first, environment),
  );
}
