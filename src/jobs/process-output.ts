import { stripVTControlCharacters } from "node:util";

/** Longer than any token, so that a line which never ends can be passed on in pieces. */
const LONGEST_LINE = 64 * 1024;

/** The secrets in a Spark Connect address. A header may hold one as well as the token. */
export function secretsOf(url: string | undefined): string[] {
  const values = [...(url ?? "").matchAll(/;([\w.-]*(?:token|auth|secret|key|password)[\w.-]*)=([^;]+)/gi)];
  return values.flatMap(([, , value = ""]) => [
    value,
    new URLSearchParams(`v=${value.replaceAll("+", "%2B")}`).get("v") ?? value,
  ]);
}

export const withoutSecrets = (text: string, secrets: readonly string[]): string =>
  secrets.reduce((rest, secret) => rest.replaceAll(secret, "…"), text);

/** Passes a process's output on in whole lines, so that a secret is never split and missed. */
export class ProcessOutput {
  #partial = "";

  constructor(
    private readonly secrets: readonly string[],
    private readonly print: (text: string) => void,
  ) {}

  add(text: string): void {
    const all = withoutSecrets(this.#partial + text, this.secrets);
    const end = Math.max(all.lastIndexOf("\n") + 1, all.length > 2 * LONGEST_LINE ? all.length - LONGEST_LINE : 0);
    this.#partial = all.slice(end);
    if (end > 0) this.print(stripVTControlCharacters(all.slice(0, end)).replaceAll("\r\n", "\n"));
  }

  end(): void {
    if (this.#partial !== "") this.add("\n");
  }
}
