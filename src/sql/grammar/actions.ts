import type { Token } from "../tokens.js";
import * as expressions from "./build-expressions.js";
import * as queries from "./build-queries.js";
import * as expressionChecks from "./check-expressions.js";
import * as queryChecks from "./check-queries.js";
import * as typeChecks from "./check-types.js";
import { TokenInput } from "./input.js";
import { present } from "./present.js";

const build = { present, ...expressions, ...queries };
const check = { ...expressionChecks, ...queryChecks, ...typeChecks };

/** All that the actions in the .peggy files can call. */
export interface Actions {
  readonly tokens: TokenInput;
  readonly build: typeof build;
  readonly check: typeof check;
}

export const actionsFor = (tokens: readonly Token[]): Actions => ({ tokens: new TokenInput(tokens), build, check });
