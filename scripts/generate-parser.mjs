// Turns src/sql/grammar/*.peggy into src/sql/grammar/parser.js.
//
// The parser reads tokens, not characters: each token is one character of its input (see src/sql/grammar/input.ts).
// So every literal in the grammar, such as "SELECT" or "<string>", is compiled to the one character that stands for it.
import { existsSync, readdirSync, readFileSync, realpathSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import peggy from "peggy";

const FOLDER = fileURLToPath(new URL("../src/sql/grammar/", import.meta.url));
// Words and other tokens have separate ranges, so that "<word>" can match any word, keyword or not.
const FIRST_OTHER = 0x100;
const FIRST_WORD = 0x200;
const LAST_WORD = 0x7ff;

function compileLiterals(ast, terminals) {
  let nextOther = FIRST_OTHER;
  let nextWord = FIRST_WORD + 1;
  peggy.compiler.visitor.build({
    literal(node) {
      if (node.value === "<word>") {
        const range = [String.fromCharCode(FIRST_WORD), String.fromCharCode(LAST_WORD)];
        Object.assign(node, { type: "class", parts: [range], inverted: false });
        return;
      }
      terminals[node.value] ??= String.fromCharCode(/^[A-Z]/.test(node.value) ? nextWord++ : nextOther++);
      node.value = terminals[node.value];
    },
  })(ast);
}

function generateParser() {
  const files = readdirSync(FOLDER).filter((name) => name.endsWith(".peggy"));
  const sources = files.sort().map((name) => ({ source: name, text: readFileSync(join(FOLDER, name), "utf8") }));
  const terminals = { "<word>": String.fromCharCode(FIRST_WORD) };
  const parser = peggy.generate(sources, {
    output: "source",
    format: "es",
    allowedStartRules: ["WholeStatement", "WholeExpression", "WholeItem"],
    // Spark's grammar needs much looking ahead; remembering each rule's result keeps that linear.
    cache: true,
    plugins: [{ use: (config) => config.passes.transform.unshift((ast) => compileLiterals(ast, terminals)) }],
  });
  const code = `${parser}\nexport const TERMINALS = new Map(${JSON.stringify(Object.entries(terminals))});\n`;
  const target = join(FOLDER, "parser.js");
  if (existsSync(target) && readFileSync(target, "utf8") === code) return;
  // Another process may be importing it.
  writeFileSync(`${target}.${process.pid}`, code);
  renameSync(`${target}.${process.pid}`, target);
}

/** For vitest's globalSetup. */
export const setup = generateParser;

if (process.argv[1] && realpathSync(process.argv[1]) === fileURLToPath(import.meta.url)) generateParser();
