import { expect, test } from "vitest";
import { typeText } from "../../types/data-types.js";
import { classify } from "../outline/statement.js";
import { tokenize } from "../tokens.js";
import { requireNoneLeftOut } from "./left-out.js";
import { readDdl } from "./read-ddl.js";

const declared = (text: string) => readDdl([{ text, file: "t.sql", firstLine: 1, indent: 0 }], new Map());

const read = (text: string) =>
  declared(text)
    .map(({ name, columns }) => {
      const texts = columns.map(({ name, type, notNull, filling }) =>
        [name, typeText(type), notNull && "!", filling?.sql].filter(Boolean).join(" "),
      );
      return `${name.join(".")}(${texts.join(", ")})`;
    })
    .join(" ");

test.each([
  [
    "create table t (a map<string, array<int>>, b struct<x: int, y int>)",
    "t(a map<string,array<int>>, b struct<x:int,y:int>)",
  ],
  [
    "create table t (a interval day to second, b interval year not null, c timestamp without time zone)",
    "t(a interval day to second, b interval year !, c timestamp_ntz)",
  ],
  [
    "create table t (a int default -1 not null, b boolean default 1 < 2, c int default null)",
    "t(a int ! -1, b boolean 1 < 2, c int)",
  ],
  [
    "create table t (a int primary key, b int references u(a) not enforced, foreign key (b) references u, check (a > 0))",
    "t(a int, b int)",
  ],
  [
    "create table t (comment string, constraint int, `a b` char(2) null)",
    "t(comment string, constraint int, a b string)",
  ],
  [
    "create external table t (a int) partitioned by (d date) row format delimited fields terminated by ',' stored as textfile location 'x'",
    "t(a int, d date)",
  ],
  [
    "create table t (d date, a int) using parquet partitioned by (d) clustered by (a) into 4 buckets",
    "t(a int, d date)",
  ],
  ["create table t (d date, a int) using delta partitioned by (d)", "t(d date, a int)"],
  [
    "create table t (a int); create table u like t; create or replace table t (b int); create table v as select 1",
    "t(b int) u(a int)",
  ],
  ["create table t (a int); drop table if exists t; create table t (b int); create view v as select 1", "t(b int)"],
  [
    "create table t (a int, b int); alter table t rename column a to c; alter table t drop column b; alter table t alter column c type bigint; alter table t set tblproperties ('a' = 'b')",
    "t(c bigint)",
  ],
  ["create table t (a int, b int); alter table t drop column if exists c, b", "t(a int)"],
  ["use catalog main; use shop; create table t (a int)", "main.shop.t(a int) t(a int)"],
])("%s", (text, tables) => expect(read(text)).toBe(tables));

test.each([
  [
    "create table t (a int check (a > 0), constraint c check (a < 9), check (a = 1) not enforced)",
    ["(a > 0)", "(a < 9)"],
  ],
  ["create table t (a int, constraint c check (a < 9)); alter table t drop constraint C", []],
  [
    "create table t (a int); alter table t add constraint k primary key (a); alter table t add constraint c check (a < 9)",
    ["(a < 9)"],
  ],
  ["create table t (a int check (a > 0)) stored as orc", []],
])("the checks of %s", (text, conditions) =>
  expect(declared(text)[0].checks?.map(({ sql }) => sql) ?? []).toEqual(conditions),
);

test.each([
  ["from s insert into t (a) select 1", true],
  ["from s insert into t (a, b) select 1, 2", false],
  ["from s insert into t select 1, 2", false],
  ["insert into t by name select a from s where b > 0", true],
  ["merge into t using s on true when not matched then insert (a) values (b)", true],
  ["update t set b = default", true],
])("whether %s needs a default", (text, needs) => {
  const [tokens, [table]] = [tokenize(text), declared("create table t (a int, b int default 1)")];
  const check = () => requireNoneLeftOut(tokens, classify(tokens).targets[0], table);
  if (needs) expect(check).toThrow('the column "b"');
  else expect(check).not.toThrow();
});

test.each([
  ["create table t (\na int\nb int)", /a comma after the column "a".*t\.sql:3:1/s],
  ["create table t (\na strng)", /did you mean string.*t\.sql:2:3/s],
  ["create table t (a int,)", "a column's name"],
  ["create table t (a int", "the statement ends"],
  ["create table t (a array<int)", "ends too soon"],
  ["create table t (a int, A int)", "repeated"],
  ["create table t (a int not nul)", "Did you mean NULL"],
  ["create table t (a int defalt 1)", "Did you mean DEFAULT"],
  ["create table t (a int default 1 +)", "t.sql:1"],
  ["create table t (a bigint generated always as identity (strat with 5))", "Did you mean START"],
  ["create table t (a bigint generated always as identity (start with -5 increment by 0))", "increment by 0"],
  ["create table t (a string generated always as identity)", "must be a bigint"],
  ["create table t (a int); alter table t add constraint c chek (a > 0)", "a CHECK or a key"],
  ["craete table t (a int)", "Did you mean CREATE"],
  ["create tabel t (a int)", "Did you mean TABLE"],
  ["create table t (a int) partitoned by (a)", "Did you mean PARTITIONED"],
  ["create table t (day int) partitioned by (dya)", "Did you mean day"],
  ["create table t (a int)\ncreate table u (a int)", /semicolon is missing.*t\.sql:2/s],
  ["create schema s\ncreate table u (a int)", "semicolon is missing"],
  ["create table t (a int);\ncreate table t (b int)", "other columns in t.sql:1"],
  ["create table t (a int comment 'x)", "never closed"],
  ["create table ${env}.t (a int)", "has no value"],
  ["create table t (a int); alter table t replace columns (b int)", "does not follow"],
])("%s is an error", (text, says) => expect(() => read(text)).toThrow(says));
