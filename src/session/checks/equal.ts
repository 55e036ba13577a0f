import { alignColumns, inFieldOrderOf } from "../../table/columns.js";
import { compareRows } from "../../table/compare.js";
import { foldName } from "../../table/heading.js";
import { sameType } from "../../types/data-types.js";
import { pullRows } from "../snapshot.js";
import { compareInEngine } from "./equal-in-engine.js";
import { requireArrayOrder } from "./order.js";
import { CheckFailed, columnsOf, countOf, describe, type Subject } from "./subject.js";

/** Up to this many rows, pulling both tables out is quicker than comparing them where they are. */
const FEW_ROWS = 5_000;

/** The same columns and fields, by name and type in any order, and the same rows, each as often. */
export async function checkEqual(actual: Subject, expected: Subject): Promise<void> {
  const { connection } = actual;
  const left = await actual.frame(actual.untyped ? await columnsOf(connection, await expected.frame()) : undefined);
  const right = await expected.frame(expected.untyped ? await columnsOf(connection, left) : undefined);
  const counts = [await countOf(connection, left), await countOf(connection, right)] as const;
  const few = Math.max(...counts) <= FEW_ROWS;
  const look = async (subject: Subject, frame: typeof left) => {
    const result = few ? await pullRows(connection, frame, subject.name, "") : await describe(connection, frame);
    requireArrayOrder(subject.name, few ? result : { ...result, rowCount: Infinity }, () => true);
    return result;
  };
  const [have, want] = [await look(actual, left), await look(expected, right)];
  const heading = `${actual.name} does not equal ${expected.name}, which is taken as expected`;
  const columns = want.columns.map((column) => {
    const model = have.columns.find(({ name }) => foldName(name) === foldName(column.name));
    return { ...column, type: inFieldOrderOf((model ?? column).type, column.type) };
  });
  const indexes = alignColumns(actual.name, have.columns, columns, "allColumns");
  if (typeof indexes === "string") throw new CheckFailed(`${heading}\n\n${indexes}`);
  const reordered = columns.map(({ type }, at) => !sameType(type, want.columns[at]?.type ?? type));
  const mismatch =
    few && !reordered.includes(true)
      ? compareRows(actual.name, have, want, { mode: "allColumns", zone: await connection.zone() })
      : await compareInEngine(connection, actual.name, columns, [
          { frame: left, indexes, rowCount: counts[0] },
          { frame: right, indexes: [...columns.keys()], rowCount: counts[1], reordered },
        ]);
  if (mismatch !== undefined) throw new CheckFailed(`${heading}\n\n${mismatch.message}`, mismatch);
}
