export type Paint = (text: string) => string;
export type Palette = Record<"red" | "green" | "yellow" | "dim" | "bold", Paint>;

/** Colour goes to a terminal, unless `NO_COLOR` forbids it. `FORCE_COLOR` sends it down a pipe too. */
export function wantsColour(isTerminal: boolean, env: NodeJS.ProcessEnv): boolean {
  if (env.NO_COLOR) return false;
  if (env.FORCE_COLOR) return !["0", "false"].includes(env.FORCE_COLOR);
  return isTerminal && env.TERM !== "dumb";
}

export function palette(colour: boolean): Palette {
  const paint = (on: number, off: number): Paint =>
    colour ? (text) => `\x1b[${on}m${text}\x1b[${off}m` : (text) => text;
  return { red: paint(31, 39), green: paint(32, 39), yellow: paint(33, 39), dim: paint(2, 22), bold: paint(1, 22) };
}

/** Control characters in a user's data would otherwise act on the terminal. */
export const harmless = (text: string): string =>
  text.replace(/[^\P{Cc}\n\t]/gu, (character) =>
    // JSON has no escapes for DEL and the controls after it.
    character < " " ? JSON.stringify(character).slice(1, -1) : `\\u00${character.charCodeAt(0).toString(16)}`,
  );
