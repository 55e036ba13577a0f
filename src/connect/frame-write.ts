import type { ClientCall, FrameWrite } from "../engine/client-call.js";
import type { Wire } from "../protocol/messages.js";
import { option } from "./options.js";
import type { Reply, Request } from "./requests.js";

/** Whether it makes the table anew. Undefined unless it writes to a table by the names of its columns. */
function replacesTable({ writeOperation: write, writeOperationV2: named }: Wire.Command): boolean | undefined {
  if (named) return named.mode === "MODE_CREATE" ? undefined : named.mode?.endsWith("REPLACE");
  if (write?.table?.saveMethod !== "TABLE_SAVE_METHOD_SAVE_AS_TABLE") return undefined;
  if (write.mode === "SAVE_MODE_OVERWRITE") return /^true$/i.test(option(write.options, "overwriteschema") ?? "");
  return write.mode === "SAVE_MODE_APPEND" ? false : undefined;
}

/** A `saveAsTable` or a `writeTo`, as a declared table must see it. */
export function frameWriteOf(
  command: Wire.Command,
  callFor: (request: Request) => ClientCall<Reply>,
): FrameWrite<Reply> | undefined {
  const replaces = replacesTable(command);
  if (replaces === undefined) return undefined;
  const kind = command.writeOperation ? "writeOperation" : "writeOperationV2";
  const root = command[kind]?.input;
  return {
    replacesTable: replaces,
    async columnNames(engine, signal) {
      const analysis = { clientType: "sparkin/columns", schema: { plan: { root } } };
      const reply = await engine.serve(callFor({ kind: "analyze", analysis }), signal);
      const fields = reply.kind === "analyze" ? reply.response.schema?.schema?.struct?.fields : [];
      return (fields ?? []).map(({ name = "" }) => name);
    },
    adding(columns) {
      const input = columns.reduce<Wire.Relation | undefined>(
        (before, { name, sql }) => ({
          withColumns: { input: before, aliases: [{ name: [name], expr: { expressionString: { expression: sql } } }] },
        }),
        root,
      );
      return callFor({ kind: "execute", plan: { command: { [kind]: { ...command[kind], input } } } });
    },
  };
}
