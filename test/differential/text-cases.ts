import fc from "fast-check";
import { stringLiteral } from "../../src/types/literal.js";
import type { Case } from "./case.js";

// Some arguments are small languages of their own, which variations of an example barely touch.

type Text = fc.Arbitrary<string>;

const pick = (words: string): Text => fc.constantFrom(...words.split(" ").map((word) => word.replaceAll("␣", " ")));
const maybe = (text: Text): Text => fc.oneof(fc.constant(""), text);
const rarely = (text: Text): Text => fc.oneof({ arbitrary: fc.constant(""), weight: 5 }, text);
const seq = (...parts: (Text | string)[]): Text =>
  fc.tuple(...parts.map((part) => (typeof part === "string" ? fc.constant(part) : part))).map((all) => all.join(""));
const many = (text: Text, maxLength: number, minLength = 0): Text =>
  fc.array(text, { minLength, maxLength, size: "max" }).map((all) => all.join(""));
const quoted = (text: Text): Text => text.map(stringLiteral);
const call = (names: string, ...args: Text[]): Text =>
  seq(
    pick(names),
    "(",
    fc.tuple(...args).map((all) => all.join(", ")),
    ")",
  );

const SETS = String.raw`\d \D \s \S \w \W \h \H \v \V \p{Alpha} \P{Punct} \p{L} \P{L} \p{Lu} \pN \p{So} \P{So}`;
const member = fc.oneof(
  pick(String.raw`a b B a-c A-b 0-9 - ^ ] & . \] \- \n é 😀 \x00-\x7f \u0080-\uffff \Qa-\E`),
  pick(SETS),
);
const members = seq(rarely(fc.constant("^")), many(member, 3, 1));
const characterClass = seq("[", members, rarely(seq(pick("[ &&["), members, "]")), "]");
const quantifier = seq(pick("? * + ? * + {2} {0,1} {1,2} {2,} {0}"), rarely(pick("? +")));

const { regex } = fc.letrec<{ regex: string; piece: string }>((tie) => ({
  regex: seq(many(tie("piece"), 3, 1), rarely(seq("|", many(tie("piece"), 2)))),
  piece: fc.oneof(
    { maxDepth: 3 },
    {
      weight: 6,
      arbitrary: seq(pick(String.raw`a b a b a b . . A 1 ␣ é 😀 \. \n \x61 \0141 } ] \Qa.\E`), maybe(quantifier)),
    },
    { weight: 2, arbitrary: seq(fc.oneof(pick(SETS), characterClass), maybe(quantifier)) },
    { weight: 2, arbitrary: pick(String.raw`^ $ ^ $ \b \B \A \z \Z \1 \1 \2 (?i) (?m) (?s) (?-i)`) },
    { weight: 4, arbitrary: seq(pick("( ( ( (?: (?i: (?<n> (?>"), tie("regex"), ")", maybe(quantifier)) },
    { weight: 1, arbitrary: seq(pick("(?= (?! (?<= (?<!"), tie("regex"), ")") },
  ),
}));

const pattern = quoted(seq(rarely(pick("(?m) (?i) (?s)")), regex));
const subject = quoted(
  fc.oneof(
    many(pick("a b"), 8),
    many(pick("a b a b A B 1 ␣ . - ] \n \r \r\n"), 10),
    many(pick("a b é É 😀 \u2028 \xa0"), 6),
  ),
);
const replacement = quoted(many(pick(`- - - < $0 $0 $0 $1 $10 \\$ \\\\ \\n \${n}`), 2, 1));

const digits = (most: number): Text => many(pick("0 1 4 5 5 9"), most, 1);
const number = seq(maybe(fc.constant("-")), fc.oneof(fc.constant("0"), digits(7)), maybe(seq(".", digits(4))));
const template = quoted(
  seq(
    rarely(pick("S MI")),
    rarely(fc.constant("$")),
    maybe(seq(many(pick("9 9 0"), 3, 1), pick(", G"))),
    many(pick("9 9 9 0"), 4),
    maybe(seq(pick(". d"), many(pick("9 0"), 4))),
    maybe(pick("S MI PR PR S MI , $ x")),
  ),
);
const written = quoted(
  seq(
    rarely(pick("- + < $ ␣")),
    rarely(pick("$ 1, ,")),
    maybe(digits(3)),
    maybe(seq(".", maybe(digits(2)))),
    rarely(pick("- > ␣ ,")),
  ),
);
const javaPattern = quoted(
  seq(
    rarely(pick("$ USD␣")),
    pick("# 0 #,### #,##0 000 ,## 0,000 #0"),
    maybe(pick(".0 .# .00 .0## .###")),
    rarely(pick("% ␣kg")),
  ),
);
const specifier = (flags: string, conversions: string): Text =>
  quoted(seq("%", many(pick(flags), 2), maybe(pick("3 12")), pick(conversions)));

const url = quoted(
  seq(
    pick("http:// http:// https:// // x: a+1:/ 1:// / a"),
    rarely(pick("u@ u:p@ @ %41@ a@b@ é@ [@")),
    maybe(pick("a.com a-b.c. a_b.org 1.2.3.4 1.2.3.256 01.2.3 a.1 7 -a a..b é.fr [::1] [x] %41 1.2.3.4.a 1.2.3.4.")),
    rarely(pick(": :80 :x :99999999999")),
    many(pick("/a / / ? ?k=1 &k= &q=2 # #f ;p=1 %20 é : @ /a / ?k=v %2 [ ␣ |"), 4),
  ),
);
const word = quoted(many(pick("a b a ␣ 😀"), 6));
const fragment = quoted(many(pick("a b a ␣ 😀"), 2));
const small = fc.integer({ min: -4, max: 7 }).map(String);

const GRAMMARS: readonly Text[] = [
  call("regexp_replace", subject, pattern, replacement),
  call("regexp_extract_all", subject, pattern, pick("0")),
  call(
    "regexp_extract_all",
    subject,
    quoted(seq(maybe(regex), "(", regex, ")", maybe(quantifier), maybe(regex))),
    pick("1"),
  ),
  call("split", subject, pattern, pick("-1 0 2 3")),
  call("rlike regexp_instr", subject, pattern),
  call("like ilike", quoted(many(pick("a b A % 😀 \n"), 4)), quoted(many(pick(String.raw`a b % % % _ _ \% 😀`), 4))),
  call("to_char", number, template),
  call("try_to_number", written, template),
  call("format_number", seq(number, maybe(pick("D F"))), fc.oneof(small, javaPattern)),
  call("printf", specifier("- + 0 , ( ␣", "f .0f .2f .20f e .1E"), seq(number, pick("D F"))),
  call("printf", specifier("- + 0 , ( ␣", "d d X o s .1S b"), seq(maybe(fc.constant("-")), digits(7))),
  call("try_parse_url", url, quoted(pick("HOST HOST PATH QUERY REF PROTOCOL FILE AUTHORITY USERINFO"))),
  call("try_parse_url", url, pick("'QUERY'"), pick("'k' 'q' '.'")),
  seq("try_to_binary(", quoted(many(pick("Y Q w + = = ␣ \n -"), 6)), ", 'base64')"),
  call("unbase64", quoted(many(pick("Y Q w + = ␣ -"), 6))),
  call(
    "substring_index split_part",
    word,
    fragment,
    small.filter((n) => n !== "0"),
  ),
  fc.oneof(
    call("locate", fragment, word, small),
    call("overlay", word, fragment, small, small),
    call("substr", word, small, small),
  ),
  call("initcap lower soundex", quoted(many(pick("a Σ σ İ ß h b p ␣ ' -"), 6))),
];

/** Seeded calls with random patterns, formats and addresses. */
export function textCases(count: number, seed: number): Case[] {
  const numRuns = Math.ceil(count / GRAMMARS.length);
  const expressions = GRAMMARS.flatMap((grammar) => fc.sample(grammar, { seed, numRuns, unbiased: true }));
  return [...new Set(expressions)].map((expression) => ({
    group: expression.split("(")[0] ?? "",
    settings: {},
    expression,
  }));
}
