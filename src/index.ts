export { DataTable, defineParameterType } from "@cucumber/cucumber";
export { type AssertTableOptions, assertTable, table } from "./session/assert-table.js";
export type { DataFrame } from "./session/data-frame.js";
export { openSession, type SessionOptions } from "./session/open-session.js";
export type { ReadOptions, Session, WriteOptions } from "./session/session.js";
export { sql } from "./session/sql-tag.js";
export { After, Before, Given, Then, When } from "./steps/define.js";
export type { World } from "./steps/world.js";
