/** The lines on which a Python file's statements start, and those of them that can go two ways. */
export interface Outline {
  readonly statements: readonly number[];
  readonly forks: readonly number[];
}

const STRING = /"""(?:\\.|[^\\])*?"""|'''(?:\\.|[^\\])*?'''|"(?:\\.|[^\\"\n])*"|'(?:\\.|[^\\'\n])*'/;
const PIECE = new RegExp(`${STRING.source}|#[^\\n]*|\\\\\\n|[^"'#\\\\\\n()[\\]{}]+|.`, "gs");
const NO_CODE = /^(else\s*:|finally\s*:|(global|nonlocal)\s.*|([ru]?""\s*)+|)$/i;
const FORK = /^((if|elif|while(?! True:)|(async )?for)\b|case\b(?! _:).*:$)/;
const EXCLUDED = /^#\s*pragma[:\s]?\s*no\s*cover/i;

/** Each logical line, with its strings emptied and without its comments. */
function* logicalLines(text: string) {
  let [line, depth] = [1, 0];
  let current = { line, code: "", excluded: false };
  for (const [piece] of `${text.replace(/\r\n?/g, "\n")}\n`.matchAll(PIECE)) {
    line += piece.split("\n").length - 1;
    if ("([{".includes(piece)) depth++;
    if (")]}".includes(piece)) depth--;
    if (piece === "\n" && depth <= 0) {
      yield current;
      current = { line, code: "", excluded: false };
    } else if (piece.startsWith("#")) current.excluded ||= EXCLUDED.test(piece);
    else current.code += /^["']/.test(piece) ? '""' : piece.replace("\n", " ");
  }
}

/** Counts much as coverage.py does, for a file that never ran, so that no Python is needed. */
export function outlineOf(text: string): Outline {
  const [statements, forks]: [number[], number[]] = [[], []];
  let skipDeeperThan = Number.POSITIVE_INFINITY;
  for (const { line, code, excluded } of logicalLines(text)) {
    const [indent, words] = [code.search(/\S/), code.trim()];
    if (words === "" || indent > skipDeeperThan) continue;
    skipDeeperThan = excluded || /^if (typing\.)?TYPE_CHECKING:/.test(words) ? indent : Number.POSITIVE_INFINITY;
    if (skipDeeperThan === indent || NO_CODE.test(words)) continue;
    statements.push(line);
    if (FORK.test(words)) forks.push(line);
  }
  return { statements, forks };
}
