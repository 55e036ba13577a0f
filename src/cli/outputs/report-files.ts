import * as fs from "node:fs";
import { dirname, join, resolve } from "node:path";
import { givesVerdict, UNFINISHED } from "../../report/unfinished.js";

/** A format, and the whole path of its file unless it goes to standard output. */
export interface Report {
  readonly name: string;
  readonly file: string | undefined;
}

const STILL_GOING = "The run did not finish: it was interrupted or killed, or it is still going.";

/** `NAME[:FILE]`. Either may be in quotes, and either may start with a Windows drive. */
export function parseReport(format: string): Report {
  const [, name = format, file] = /^("[^"]*"|(?:[A-Za-z]:[\\/])?[^:]*)(?::(.*))?$/s.exec(format) ?? [];
  const bare = (text: string) => text.replace(/^"(.*)"$/s, "$1");
  return { name: bare(name), file: file === undefined ? undefined : resolve(bare(file)) };
}

/** Such as a pipe or /dev/stdout, which keeps nothing from an earlier run and can be written only once. */
export const isStream = (file: string): boolean =>
  /^\/(?:dev\/(?:std|fd\/)|proc\/)/.test(file) || fs.statSync(file, { throwIfNoEntry: false })?.isFile() === false;

/** Whatever ends the process meanwhile, the file holds the old text or the new. A link stays a link. */
export function writeWhole(file: string, text: string): void {
  fs.mkdirSync(dirname(file), { recursive: true });
  if (isStream(file) || !fs.existsSync(file)) fs.appendFileSync(file, text);
  else replace(fs.realpathSync(file), text);
}

function replace(path: string, text: string): void {
  const draft = join(dirname(path), `.sparkin-${process.pid}.tmp`);
  try {
    fs.accessSync(path, fs.constants.W_OK);
    fs.writeFileSync(draft, text);
    fs.chmodSync(draft, fs.statSync(path).mode);
    fs.renameSync(draft, path);
  } catch (error) {
    if (fs.existsSync(draft)) fs.rmSync(draft);
    if ((error as NodeJS.ErrnoException).code === "ENOSPC") throw error;
    // The folder may be read-only, or the file mounted into a container.
    fs.writeFileSync(path, text);
  }
}

/** A file that cannot be touched is complained of when it is to be written. */
function quietly(work: () => void): void {
  try {
    work();
  } catch {}
}

export function removeStale(file: string): void {
  quietly(() => isStream(file) || fs.rmSync(fs.realpathSync(file)));
}

/** The reports that tell how this run ended. */
const told = new Set<string | undefined>();

/** Before a run: makes each report red, or removes it if its format has no way to be. */
export function voidReports(reports: readonly Report[]): void {
  told.clear();
  for (const { name, file } of reports) {
    if (file === undefined) continue;
    if (givesVerdict(name)) quietly(() => isStream(file) || writeWhole(file, UNFINISHED[name](STILL_GOING)));
    else removeStale(file);
  }
}

export function publish({ file }: Report, text: string): void {
  if (file === undefined) process.stdout.write(text);
  else writeWhole(file, text);
  told.add(file);
}

/** After an error: gives the reason to each report that has nothing better. */
export function abandonReports(reports: readonly Report[], reason: string): void {
  for (const report of reports.filter(({ file }) => !told.has(file))) {
    const { name, file } = report;
    if (givesVerdict(name)) quietly(() => publish(report, UNFINISHED[name](reason)));
    // An empty list of scenarios to run again would say that none failed.
    else if (file !== undefined) quietly(() => fs.statSync(file).size === 0 && removeStale(file));
  }
}
