import type { Assignment, ColumnDefinition, Statement } from "../../logical/commands.js";
import type { Origin } from "../../logical/node.js";
import type * as ast from "../ast.js";
import { unsupported } from "./expressions.js";
import { lowerQuery, lowerRelation, lowerTable, plain, withCommonTables } from "./queries.js";

/** Statements whose usual forms have a node. */
const PARTLY_KNOWN = /^(INSERT|MERGE|UPDATE|DELETE|(CREATE( OR REPLACE)?|DROP)( TEMP\w*)? (TABLE|VIEW))\b/;

const lowerColumn = (column: ast.ColumnDefinition): ColumnDefinition => ({
  origin: column,
  name: column.name,
  type: { text: column.type.text, origin: column.type },
  notNull: column.notNull,
});

const assignmentsOf = (action: ast.MergeAction): Assignment[] | undefined =>
  action.kind === "delete"
    ? undefined
    : action.assignments?.map(({ column, value }) => ({ column, value: plain.expression(value) }));

export function lowerStatement(node: ast.Statement): Statement {
  const origin: Origin = node;
  switch (node.kind) {
    case "query":
      return { kind: "query", origin, query: lowerQuery(node) };
    case "createView":
      return { ...node, origin, name: lowerTable(node.name), query: lowerQuery(node.query) };
    case "createFileView":
      return { ...node, origin, name: lowerTable(node.name), columns: node.columns?.map(lowerColumn) };
    case "createTable":
      return {
        ...node,
        origin,
        name: lowerTable(node.name),
        columns: node.columns?.map(lowerColumn),
        partitionedBy: node.partitionedBy.map((column) => (typeof column === "string" ? column : lowerColumn(column))),
        query: node.query && lowerQuery(node.query),
      };
    case "drop":
      return { ...node, origin, name: lowerTable(node.name) };
    case "insert": {
      const partition = node.partition.map(({ column, value }) => ({ column, value: plain.optional(value) }));
      const query = withCommonTables(node.with, lowerQuery(node.query));
      return { ...node, origin, table: lowerTable(node.table), partition, query };
    }
    case "insertDirectory":
      return { ...node, origin, query: withCommonTables(node.with, lowerQuery(node.query)) };
    case "update":
    case "delete": {
      if (node.with.length > 0) return unsupported(`WITH before ${node.kind.toUpperCase()}`, origin);
      const change = { action: node.kind, condition: plain.optional(node.where), assignments: assignmentsOf(node) };
      return { kind: "changeRows", origin, table: lowerTable(node.table), alias: node.alias, change };
    }
    case "merge": {
      const clauses = node.clauses.map(({ when, condition, action }) => ({
        when,
        action: action.kind,
        condition: plain.optional(condition),
        assignments: assignmentsOf(action),
      }));
      const source = withCommonTables(node.with, lowerRelation(node.source));
      return { ...node, origin, table: lowerTable(node.table), source, on: plain.expression(node.on), clauses };
    }
    case "truncate":
      return { ...node, origin, table: lowerTable(node.table) };
    case "cache":
      return { ...node, origin, table: lowerTable(node.table), query: node.query && lowerQuery(node.query) };
    case "otherStatement":
      return unsupported(`${PARTLY_KNOWN.test(node.construct) ? "this form of " : ""}${node.construct}`, origin);
    default:
      return { ...node, origin };
  }
}
