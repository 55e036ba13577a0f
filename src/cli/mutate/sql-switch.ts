import type { RunSql } from "../../session/instruments.js";
import { runScript } from "../../session/script.js";

export const unchanged: RunSql = ({ connection, source, bindings }) => runScript(connection, source, bindings);

/** Decides how the next scenario's SQL jobs run: measured, changed, or as they are. */
export class SqlSwitch {
  current = unchanged;
  readonly runSql: RunSql = (run) => this.current(run);
}
