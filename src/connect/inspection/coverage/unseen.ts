import type { Findings } from "../../../logical/coverage/findings.js";
import { noteAnswer } from "../../../session/inspection/ask-engine.js";
import type { Code } from "../python/code.js";
import type { PythonFile } from "../python/files.js";

const FORKING = /^(filter|where|when|coalesce|nvl|ifnull|fillna|dropna)$/;
const TAKING_SQL = /^(sql|expr|selectExpr)$/;
const FORKING_SQL = /\b(WHEN|WHERE|HAVING|ON|IF|COALESCE|NVL|IFNULL)\b/i;

/** An RDD's `filter` takes a function, and a frame's `coalesce` a number. */
function isFork(code: Code): boolean {
  const name = code.callee?.text ?? "";
  if (TAKING_SQL.test(name)) return code.items.some(({ value }) => FORKING_SQL.test(value.text));
  if (!FORKING.test(name) || (name === "filter" && !code.receiver)) return false;
  const { items } = code;
  return name === "coalesce" ? items.length > 1 : items[0]?.value.kind !== "LambdaExpression";
}

/** For code whose plans sparkin cannot follow. Each call that looks like a fork counts as two branches, not covered. */
export function noteUnseen(findings: Findings, file: PythonFile, obstacle: string): void {
  const all = [file.root];
  for (const code of all) for (const part of code.parts) all.push(part);
  for (const { link: place } of all.filter(isFork)) {
    const side = { place, lack: `not measured (${obstacle})`, isUnread: true };
    for (const each of findings.note({ kind: "condition", place, sides: [side, side], variant: "unseen" }).sides)
      noteAnswer(each, { obstacle });
  }
}
