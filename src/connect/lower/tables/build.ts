import type { Expression, NamedExpression } from "../../../logical/expressions.js";
import type { Origin } from "../../../logical/node.js";
import type { Operator } from "../../../logical/operators.js";
import { type DataType, type Field, INT, STRING } from "../../../types/data-types.js";
import type { Value } from "../../../types/values.js";
import { castTo, columnAt, valueLiteral } from "../frames/parts.js";

/** Makes the nodes that Spark's planner makes for one call of `na` or `stat`. */
export class Build {
  constructor(private readonly origin: Origin) {}

  value(type: DataType, value: Value): Expression {
    return valueLiteral(type, value, this.origin);
  }

  int(value: number): Expression {
    return this.value(INT, value);
  }

  text(value: string): Expression {
    return this.value(STRING, value);
  }

  column(...name: string[]): Expression {
    return { kind: "column", origin: this.origin, name };
  }

  columnAt(field: Field, position: number): Expression {
    return columnAt(field, position, this.origin);
  }

  call(name: string, ...args: Expression[]): Expression & { kind: "call" } {
    return { kind: "call", origin: this.origin, name, args };
  }

  operation(name: string, ...args: Expression[]): Expression {
    return { kind: "operation", origin: this.origin, name, args };
  }

  cast(operand: Expression, type: DataType, lenient = false): Expression {
    return castTo(type, operand, lenient);
  }

  cases(arms: readonly (readonly [when: Expression, result: Expression])[], otherwise?: Expression): Expression {
    return { kind: "case", origin: this.origin, arms: arms.map(([when, result]) => ({ when, result })), otherwise };
  }

  item(expression: Expression, alias?: string): NamedExpression {
    return { origin: this.origin, expression, alias };
  }

  project(input: Operator, items: readonly NamedExpression[]): Operator {
    return { kind: "project", origin: this.origin, input, items, keepsHidden: true };
  }

  aggregate(input: Operator, items: readonly NamedExpression[], key?: Expression): Operator {
    const { origin } = this;
    return { kind: "aggregate", origin, input, items, grouping: key && { origin, keys: [key] } };
  }
}
