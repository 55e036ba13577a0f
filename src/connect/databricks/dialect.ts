import type { Wire } from "../../protocol/messages.js";
import { typeOf } from "../../protocol/wire-types.js";
import type { Connection } from "../../session/connection.js";
import { variantsAmong } from "../../session/databricks/queries.js";
import { translate } from "../../session/databricks/translate.js";
import { NOTHING } from "../lower/tables/local-frame.js";
import type { Answer } from "../meaning/own-requests.js";
import type { ClientSession, Reply, Request } from "../requests.js";
import { contentsOf, NAMED_ITEMS, Rewriter } from "../rewriter.js";
import { boundText } from "../sql-arguments.js";
import { relationIn, sqlIn, withRelation, withSql } from "../sql-commands.js";
import { AutoLoaded } from "./auto-loader.js";
import { deltaByDefault, deltaRead } from "./default-format.js";
import { answerConfig } from "./settings.js";

const MAY_DIFFER = /:|\b(iff|charindex|qualify|read_files)\b/i;
const SELECT = "SELECT ";

const mayDiffer = ({ expressionString }: Wire.Expression): boolean =>
  MAY_DIFFER.test(expressionString?.expression ?? "");

/** Gives a client's requests the meaning that they have on Databricks. */
class DatabricksMeaning {
  readonly #connection: Connection;
  readonly #loaded: AutoLoaded;
  readonly #rewriter = new Rewriter({ relation: (relation) => this.#relation(relation) });
  /** That of the latest request. */
  #next!: Answer;

  constructor(connection: Connection) {
    this.#connection = connection;
    this.#loaded = new AutoLoaded(connection);
  }

  async answer(request: Request, next: Answer): Promise<Reply> {
    this.#next = next;
    if (request.kind === "config") return answerConfig(request.operation, this.#connection, next);
    const framed = await this.#rewriter.request(request);
    const command = framed.kind === "execute" && framed.plan.command;
    if (!command) return next(framed);
    const send = (changed: Wire.Command) => next({ ...framed, plan: { command: changed } });
    if (command.sqlCommand)
      return this.#statement(command.sqlCommand, (sqlCommand) => send({ ...command, sqlCommand }));
    return send(await this.#ownExpressions([]).message("Command", deltaByDefault(command)));
  }

  async #statement(command: Wire.SqlCommand, send: (command: Wire.SqlCommand) => Promise<Reply>): Promise<Reply> {
    const relation = relationIn(command);
    const given = sqlIn(relation);
    // The rewrite must see a name or a path that comes as an argument, and may repeat what stands beside one.
    const sql = /\b(identifier|read_files|qualify)\b|\?:/i.test(given.query ?? "")
      ? { query: boundText(given) }
      : given;
    const { statement, check } = await translate(this.#connection, { text: sql.query ?? "" });
    const reply: Reply = statement
      ? await send(
          statement.text === sql.query
            ? command
            : withRelation(command, withSql(relation, { ...sql, query: statement.text })),
        )
      : { kind: "execute", responses: [{ sqlCommandResult: { relation: NOTHING } }] };
    if (check) await send({ input: { sql: { query: check.text } } });
    return reply;
  }

  async #relation(given: Wire.Relation): Promise<Wire.Relation> {
    const { inputs, expressions } = contentsOf(given);
    if (!expressions.some(mayDiffer)) return this.#loaded.relation(deltaRead(given));
    const variants: string[] = [];
    for (const root of inputs) {
      const reply = await this.#next({ kind: "analyze", analysis: { schema: { plan: { root } } } });
      const schema = reply.kind === "analyze" ? reply.response.schema?.schema : undefined;
      if (schema) variants.push(...variantsAmong([{ name: "", type: typeOf(schema) }]));
    }
    return this.#loaded.relation(await this.#ownExpressions(variants).message("Relation", given));
  }

  /** Rewrites the SQL in a message's own expressions, and leaves the frames inside it. */
  #ownExpressions(variants: readonly string[]): Rewriter {
    return new Rewriter({
      instead: (relation) => relation,
      expression: async (expression, holder) => {
        if (!mayDiffer(expression)) return expression;
        const text = SELECT + expression.expressionString?.expression;
        const { statement } = await translate(
          this.#connection,
          { text },
          { variants, namesItems: NAMED_ITEMS.has(holder) },
        );
        if (statement === undefined || statement.text === text) return expression;
        return { ...expression, expressionString: { expression: statement.text.slice(SELECT.length) } };
      },
    });
  }
}

const sessions = new WeakMap<ClientSession, DatabricksMeaning>();

export function databricksMeaning(session: ClientSession): DatabricksMeaning {
  const meaning = sessions.get(session) ?? new DatabricksMeaning(session.connection);
  sessions.set(session, meaning);
  return meaning;
}
