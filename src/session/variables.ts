import type { Variables } from "../sql/variables.js";
import type { Connection } from "./connection.js";

const bySession = new WeakMap<Connection, Variables>();

/** The session's settings, as far as sparkin saw them made. `${name}` reads them. */
export function variablesOf(connection: Connection): Variables {
  const variables: Variables =
    bySession.get(connection) ??
    new Map([...connection.settings].map(([key, text]) => [key, { text, isSetting: true }]));
  bySession.set(connection, variables);
  return variables;
}
