import { typeText } from "../../../../types/data-types.js";
import { childrenOf, type Expr } from "../../expressions/expression.js";
import { valueKey } from "../../expressions/ordering.js";

/** Gives a function that numbers expressions, alike for those that are written alike. */
export function expressionNumbering(): (expr: Expr) => number {
  const numbers = new Map<unknown, number>();
  const numbered = (key: unknown): number => {
    if (!numbers.has(key)) numbers.set(key, numbers.size);
    return numbers.get(key) as number;
  };
  const keyOf = (expr: Expr): unknown => {
    switch (expr.kind) {
      case "constant":
        return `${typeText(expr.type)} ${Object.is(expr.value, -0) ? "-0" : valueKey(expr.value)}`;
      case "column":
        return `column ${expr.id}`;
      case "variable":
        return `variable ${expr.position}`;
      case "operation":
        return expr.written && !expr.random
          ? `${expr.written.name}(${expr.written.args.map(numberOf)}) ${typeText(expr.type)}`
          : expr.compile;
      case "aggregation": {
        const { name, distinct, ignoreNulls, order, filter, args, window, type } = expr;
        const over = window && [
          window.frame,
          window.partitionBy.length,
          window.orderBy.map((key) => [key.descending, key.nullsFirst]),
        ];
        return JSON.stringify([
          name,
          distinct,
          ignoreNulls,
          order,
          !filter,
          args.length,
          over,
          typeText(type),
          childrenOf(expr).map(numberOf),
        ]);
      }
      case "subquery":
        return expr.plan;
    }
  };
  const known = new Map<Expr, number>();
  const numberOf = (expr: Expr): number => {
    const number = known.get(expr) ?? numbered(keyOf(expr));
    known.set(expr, number);
    return number;
  };
  return numberOf;
}
