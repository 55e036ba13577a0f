import { randomUUID } from "node:crypto";
import { mkdirSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Visit } from "../site.js";
import { isAlive } from "./server.js";

/** Each visit is a file in the folder, named after its process, so that all runs know of it. */
export function beginVisit(folder: string): Visit {
  mkdirSync(folder, { recursive: true });
  const own = `${process.pid}-${randomUUID()}`;
  writeFileSync(join(folder, own), "");

  const others = (): string[] => readdirSync(folder).filter((name) => name !== own);
  /** Whether no other visit is going on. If so, those that were cut short are forgotten. */
  function isAlone(): boolean {
    const names = others();
    if (names.some((name) => isAlive(Number.parseInt(name, 10)))) return false;
    for (const name of names) rmSync(join(folder, name), { force: true });
    return true;
  }

  return {
    leftovers: others().length > 0 && isAlone(),
    leave() {
      try {
        rmSync(join(folder, own));
        return isAlone();
      } catch {
        return false; // The server has stopped, and taken its folder with it.
      }
    },
  };
}
