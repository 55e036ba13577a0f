import { readdirSync, readFileSync } from "node:fs";
import { join, posix, sep } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "../support/project.js";

/** A file may import from its own room and from those after it. */
const ROOMS = [
  "cli",
  "index",
  "report",
  "steps",
  "jobs",
  "connect",
  "session",
  "engine",
  "protocol",
  "sql",
  "logical",
  "table",
  "types",
  "nearest",
  "errors",
];

/** The same for the code of the embedded engine. A layer may still name the types of one above it. */
const LAYERS = [
  /^embedded-engine/,
  /^session/,
  /^tables/,
  /^analysis\/operators/,
  /^analysis\/expressions/,
  /^analysis\/names/,
  /^nullability/,
  /^execution/,
  /^interpreter/,
  /^certainty/,
  /^emit/,
  /^files/,
  /^(functions|formats)/,
  /^plan/,
  /^duckdb/,
  /^expressions/,
];
const EMBEDDED = "engine/embedded/";

const layerOf = (path: string) => LAYERS.findIndex((layer) => layer.test(path.slice(EMBEDDED.length)));

const roomOf = (path: string) => ROOMS.indexOf(path.split(/[/.]/)[0]);

const imports = readdirSync(join(ROOT, "src"), { recursive: true, encoding: "utf8" })
  .filter((file) => file.endsWith(".ts") && !file.endsWith(".test.ts"))
  .flatMap((file) => {
    const from = file.replaceAll(sep, "/");
    const names = readFileSync(join(ROOT, "src", file), "utf8").matchAll(
      /(?:(^import type [^;"]*)?\bfrom |^import |\bimport\()"([^"\s]+)"/gm,
    );
    return [...names].map(([, typeOnly, name]) => ({
      from,
      to: name.startsWith(".") ? posix.join(posix.dirname(from), name) : name,
      own: name.startsWith("."),
      typeOnly: typeOnly !== undefined,
    }));
  });

test("imports point down the list of rooms", () => {
  expect(imports.length).toBeGreaterThan(100);
  expect(imports.filter(({ from, to, own }) => roomOf(from) < 0 || (own && roomOf(to) < roomOf(from)))).toEqual([]);
});

test("imports point down the layers of the embedded engine", () => {
  const inside = imports.filter(
    ({ from, to, typeOnly }) => from.startsWith(EMBEDDED) && to.startsWith(EMBEDDED) && !typeOnly,
  );
  expect(inside.length).toBeGreaterThan(500);
  expect(inside.filter(({ from, to }) => layerOf(from) < 0 || layerOf(to) < layerOf(from))).toEqual([]);
});

test("the embedded engine reads SQL in one file, and resolves operators alone", () => {
  const readers = imports.filter(({ from, to }) => from.startsWith(EMBEDDED) && to.startsWith("sql/"));
  expect(new Set(readers.map(({ from }) => from))).toEqual(new Set([`${EMBEDDED}session/read-statement.ts`]));
});

test("each engine is entered by one door, and knows nothing of the other", () => {
  const engineOf = (path: string) => /^engine\/(\w+)\//.exec(path)?.[1];
  const entering = imports.filter(({ from, to, own }) => own && engineOf(to) && engineOf(to) !== engineOf(from));
  // Those two folders install and start JVMs, and hold no engine's session.
  const allowed = ({ from, to }) =>
    (from === "session/open-session.ts" && to.endsWith("-engine.js")) ||
    (/^(cli|jobs|connect\/python)\//.test(from) && /^engine\/spark\/(local|classic)\//.test(to));
  expect(entering.filter((entry) => !allowed(entry))).toEqual([]);
});

test("cucumber stays above the jobs", () => {
  expect(
    imports.filter(({ from, to }) => to.startsWith("@cucumber/") && roomOf(from) > ROOMS.indexOf("steps")),
  ).toEqual([]);
});
