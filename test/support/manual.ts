import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./project.js";

export interface Block {
  language: string;
  /** The file that the page says it is. */
  file: string | undefined;
  code: string;
}

export const blocksOf = (page: string): Block[] =>
  [...readFileSync(join(ROOT, page), "utf8").matchAll(/^```(\w*) ?(\S*)\n(.*?)^```/gms)].map(
    ([, language, file, code]) => ({
      language,
      file: file || undefined,
      code,
    }),
  );

export const codeBlocks = (page: string, language: string): string[] =>
  blocksOf(page).flatMap((block) => (block.language === language ? block.code : []));
