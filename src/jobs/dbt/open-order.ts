import { NeedsSpark } from "../../errors.js";
import { tokenize } from "../../sql/tokens.js";
import type { Dialogue } from "./dialogue.js";
import type { Exchange, Question } from "./messages.js";
import { withListsSorted } from "./sorted-lists.js";
import { isSurrounding } from "./surroundings.js";

function wordsOf(question: Question): string {
  if (!("sql" in question)) return question.kind === "begin" ? question.file : question.kind;
  return `${question.kind} ${withListsSorted(tokenize(question.sql))}`;
}

/**
 * A macro may have been given rows whose order Spark leaves open. This renders again with those rows reversed, runs
 * nothing, and refuses if that changes more than the order of a statement's lists.
 */
export async function requireAnyOrder(
  first: readonly Exchange[],
  inOpenOrder: ReadonlySet<unknown>,
  second: Dialogue,
  answerSurrounding: (question: Question) => unknown,
): Promise<void> {
  const open = first.find(({ answer }) => inOpenOrder.has(answer))?.question;
  if (open === undefined || !("sql" in open)) return;
  const query = open.sql.trim().replace(/\s+/g, " ");
  const refusal = new NeedsSpark("a dbt macro that depends on the order of a query's rows").advising(
    `give the query an ORDER BY that leaves no ties\n\n${query}`,
  );
  const unasked = first
    .filter(({ question }) => !isSurrounding(question))
    .map((each) => ({ ...each, words: wordsOf(each.question) }));
  const ending = await second.hold(async (question) => {
    if (isSurrounding(question)) return answerSurrounding(question);
    if (question.kind === "print") return null;
    const words = wordsOf(question);
    const index = unasked.findIndex((each) => each.words === words);
    if (index < 0) throw refusal;
    const answer = unasked.splice(index, 1)[0]?.answer as { rows: unknown[] };
    return inOpenOrder.has(answer) ? { ...answer, rows: answer.rows.toReversed() } : answer;
  });
  if (ending.kind === "failed" || unasked.some(({ question }) => question.kind === "statement")) throw refusal;
}
