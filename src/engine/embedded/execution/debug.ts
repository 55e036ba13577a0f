import type { Operator } from "../../../logical/operators.js";
import { printOperators } from "../../../logical/print.js";
import type { Plan } from "../plan/plan.js";
import { printPlan } from "../plan/print.js";

/** Shows on stderr what the engine makes of each statement. It is loaded only under SPARKIN_DEBUG=plan. */
export class Tracer {
  statement(text: string, query?: Operator): void {
    this.show("statement", text.trim());
    if (query) this.show("operators", printOperators(query));
  }

  run({ probe, order, nudge }: { probe: boolean; order: number; nudge?: string }, plan: Plan, sql: string[]): void {
    if (nudge) this.show(`run again, with doubles nudged: ${nudge}`);
    else if (order > 0) this.show(`run again, with ties ${order === 1 ? "reversed" : "shuffled"}`);
    else {
      this.show(probe ? "probe" : "plan", printPlan(plan));
      this.show("DuckDB's SQL", sql.join("\n"));
    }
  }

  private show(title: string, text = ""): void {
    process.stderr.write(`== ${title}\n${text && `${text.trimEnd()}\n`}`);
  }
}
