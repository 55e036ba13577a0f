import { existsSync } from "node:fs";
import { applyEdits, type Edit, type EditedText } from "../../sql/edits.js";
import { sqlName } from "../../sql/names.js";
import { closing, constantName, isIdentifierClause } from "../../sql/outline/name-at.js";
import { classify } from "../../sql/outline/statement.js";
import { stringOf, type Token, tokenize } from "../../sql/tokens.js";
import { quoteName } from "../../types/data-types.js";
import { stringLiteral } from "../../types/literal.js";
import { FILE_FORMATS, jobGlob, takesGlobs } from "../read-files.js";
import { type NamedPath, namedPaths } from "./named-paths.js";
import { isRelative, type Paths } from "./paths.js";
import { remoteName } from "./remote.js";
import { ScenarioPaths } from "./scenario-paths.js";

const MAY_NAME_PATH = /\.\s*`|\b(DIRECTORY|OPTIONS|LOCATION|INPATH|VACUUM|OPTIMIZE|HISTORY|DETAIL|\w+_BY_PATH)\b/i;

/** A statement that gives a table its location need not write there. Any other that takes a path to update does. */
function placeToUpdate({ path, form }: NamedPath, tokens: readonly Token[], paths: Paths): string {
  const table = form === "name" ? undefined : classify(tokens).targets[0];
  return table ? paths.forTable(table.parts, path) : paths.forUpdating(path);
}

function placeOf(named: NamedPath, tokens: readonly Token[], paths: Paths): string {
  const { path, use, format, form } = named;
  if (form === "column" && remoteName(path) === undefined) return path;
  if (form === "table" && isRelative(path)) return path;
  const place =
    use === "reading"
      ? paths.forReading(path)
      : use === "writing"
        ? paths.forWriting(path)
        : placeToUpdate(named, tokens, paths);
  // A schema may be called json, so what has the form of a name is a relative path only if it is there.
  if (form === "name" && isRelative(path) && !existsSync(place.replace(/[^/]*[*?[{].*/, "."))) return path;
  return form !== "table" && use !== "writing" && takesGlobs(format) ? jobGlob(place) : place;
}

/** A schema's tables are kept where the scenario's others are, so a remote place for them is left out. */
function schemaEdits(tokens: readonly Token[], paths: Paths): Edit[] | undefined {
  if (!/^CREATE (SCHEMA|DATABASE|NAMESPACE)$/.test(`${tokens[0]?.key} ${tokens[1]?.key}`)) return undefined;
  return namedPaths(tokens).flatMap(({ first, last, path }) => {
    const at = tokens.indexOf(first);
    const start = tokens[at - (tokens[at - 2]?.key === "MANAGED" ? 2 : 1)]?.start ?? first.start;
    const name = classify(tokens).targets[0]?.parts ?? [];
    return paths instanceof ScenarioPaths && paths.locateSchema(name, path) ? { start, end: last.end, text: "" } : [];
  });
}

/** SQL and names that stand inside strings. */
function nestedEdits(tokens: readonly Token[], paths: Paths): Edit[] {
  return tokens.flatMap((token, index): Edit | [] => {
    if (token.kind === "string" && tokens[index - 1]?.key === "IMMEDIATE") {
      const placed = withPlacedText(stringOf(token), paths);
      return placed === stringOf(token) ? [] : { ...token, text: stringLiteral(placed) };
    }
    if (!isIdentifierClause(tokens, index)) return [];
    const end = closing(tokens, index + 1);
    const [format = "", path = "", more] = constantName(tokens.slice(index + 2, end)) ?? [];
    if (more !== undefined || !FILE_FORMATS.has(format.toUpperCase()) || !paths.isPrivate(path)) return [];
    const isWritten = classify(tokens).targets.some(({ verb, start }) => verb !== "look" && start === token.start);
    const name = `${format}.${sqlName([paths.forUpdating(path, !isWritten)])}`;
    return { start: token.start, end: tokens[end]?.end ?? token.end, text: name };
  });
}

/** A statement with its paths as an engine must be given them. */
export function withPlacedPaths(statement: EditedText, paths: Paths): EditedText {
  const { text } = statement;
  paths.inPlace?.refuseWritesIn(text);
  if (!MAY_NAME_PATH.test(text)) return statement;
  const tokens = tokenize(text);
  const edits = schemaEdits(tokens, paths) ?? [
    ...nestedEdits(tokens, paths),
    ...namedPaths(tokens).flatMap((named): Edit | [] => {
      const { first, last } = named;
      const place = placeOf(named, tokens, paths);
      const spell = first.kind === "quoted" ? quoteName : stringLiteral;
      return place === named.path ? [] : { start: first.start, end: last.end, text: spell(place) };
    }),
  ];
  const edited = applyEdits(text, { start: 0, end: text.length }, edits);
  return { text: edited.text, toSource: (span) => statement.toSource(edited.toSource(span)) };
}

export const withPlacedText = (text: string, paths: Paths): string =>
  withPlacedPaths({ text, toSource: (span) => span }, paths).text;
