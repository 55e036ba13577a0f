import { cpSync, existsSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { posix } from "node:path";
import { SparkinError } from "../../errors.js";
import { walk } from "../../table/fixture/part-files.js";
import { localPathOf, rootsAt } from "../files/local-files.js";
import { enginePath, isUrl } from "../read-files.js";
import { isRelative, type Paths, realPaths } from "./paths.js";
import { remoteName, remotePath, withoutFileScheme } from "./remote.js";
import { TablesInPlace } from "./tables-in-place.js";

/** The folder, inside a scenario's own, that stands for all remote storage. */
const REMOTE_FOLDER = "remote-storage";

export interface ScenarioPlaces {
  /** The scenario's folder, which is made only when `make` is called. */
  readonly folder: string;
  make(): void;
  /** The folders of the project, which may itself lie under /mnt or /Volumes. */
  readonly project: readonly string[];
  readonly onCluster: boolean;
}

const LARGEST_COPY_BYTES = 256 * 2 ** 20;

function isSmall(path: string): boolean {
  let bytes = 0;
  for (const entry of walk(path)) {
    bytes += statSync(entry.path).size;
    if (bytes > LARGEST_COPY_BYTES) return false;
  }
  return true;
}

const isWithin = (path: string, folder: string): boolean => `${path}/`.startsWith(`${folder}/`);

/** In a scenario, remote storage is a part of its folder, and a file that it was given hides the project's. */
export class ScenarioPaths implements Paths {
  /** What a job has set `fs.defaultFS` to. Its paths with no scheme then lie there. */
  defaultStorage: string | undefined;
  readonly inPlace = new TablesInPlace();
  /** The schemas that were made with a remote `LOCATION`, by its place. */
  readonly #schemas = new Map<string, readonly string[]>();
  readonly #places: ScenarioPlaces;
  readonly #real: Paths;
  /** How each remote place that has been named was last spelt. */
  readonly #spellings = new Map<string, string>();
  /** The disk does not tell: what was written may have been deleted since, or be on a cluster's own disks. */
  readonly #written = new Set<string>();

  constructor(places: ScenarioPlaces) {
    this.#places = places;
    this.#real = realPaths(places.onCluster);
  }

  /** The place in the scenario's folder that a path of remote storage means. Undefined for any other path. */
  remotePlace(path: string): string | undefined {
    const isOnDefault = this.defaultStorage !== undefined && path.startsWith("/");
    const name = remoteName(path) ?? (isOnDefault ? remoteName(this.defaultStorage + path) : undefined);
    if (name === undefined || this.#isOwn(withoutFileScheme(path))) return undefined;
    this.#places.make();
    const place = `${this.#places.folder}/${REMOTE_FOLDER}/${name}`;
    this.#spellings.set(place, path.replace(/\/+$/, "").replace(/^(s3\w?:\/\/)[^/]*@/i, "$1"));
    return place;
  }

  forReading(path: string): string {
    const place = this.remotePlace(path);
    if (place === undefined) return this.#given(path, (own) => rootsAt(own).length > 0) ?? this.#real.forReading(path);
    const isReal = this.#places.onCluster || rootsAt(path).length > 0;
    return isReal && !this.#hasPut(place) ? path : place;
  }

  forWriting(path: string): string {
    const place = this.remotePlace(path) ?? this.#given(path, existsSync);
    if (place !== undefined) this.#written.add(place);
    return place ?? this.#real.forWriting(path);
  }

  forUpdating(path: string, mayOnlyRead = false): string {
    const [read, place, local] = [this.forReading(path), this.remotePlace(path), localPathOf(path)];
    if (place === undefined || read === place) return read;
    // A cluster refuses to change its own paths.
    if (this.#places.onCluster || local === undefined) return read;
    // The scenario changes a copy of what is mounted on this machine.
    if (!existsSync(local) || !isSmall(local)) {
      if (mayOnlyRead) return read;
      throw new SparkinError(
        `A scenario changes only a copy of ${path}, and that is too big to copy: give the files in a step.`,
      );
    }
    cpSync(local, place, { recursive: true, dereference: true, preserveTimestamps: true });
    return this.forWriting(path);
  }

  forTable(name: readonly string[], path: string): string {
    const place = this.forUpdating(path, true);
    if (place === path && !this.#places.onCluster && this.isPrivate(path)) this.inPlace.add(name, path);
    return place;
  }

  /** The remote places that hold something, as they were spelt. */
  get writtenPlaces(): string[] {
    return [...this.#spellings].flatMap(([place, spelling]) =>
      this.#written.has(place) && existsSync(place) ? spelling : [],
    );
  }

  /** Says whether the path is a remote one, in which case the schema's tables stay where the scenario's others are. */
  locateSchema(name: readonly string[], path: string): boolean {
    const place = this.remotePlace(path);
    if (place !== undefined) this.#schemas.set(place, name);
    return place !== undefined;
  }

  /** The table that Spark would keep at this path, unless the scenario has files there. */
  tableAt(path: string): string[] | undefined {
    const place = this.#schemas.size > 0 ? this.remotePlace(path) : undefined;
    const schema = place && !existsSync(place) ? this.#schemas.get(posix.dirname(place)) : undefined;
    const name = posix.basename(place ?? "");
    return schema && /^[a-z\d_]+$/.test(name) ? [...schema, name] : undefined;
  }

  isPrivate(path: string): boolean {
    return this.remotePlace(path) !== undefined;
  }

  asWritten(text: string): string {
    const root = `${this.#places.folder}/${REMOTE_FOLDER}/`;
    if (!text.includes(root)) return text;
    const longestFirst = [...this.#spellings].sort(([a], [b]) => b.length - a.length);
    const [start = "", ...rests] = text.split(root);
    return rests.reduce((before, rest) => {
      const known = longestFirst.find(([place]) => (root + rest).startsWith(place));
      const spelt = known ? known[1] + (root + rest).slice(known[0].length) : remotePath(rest);
      return before.replace(/file:(?:\/\/)?\/?$/, "") + spelt;
    }, start);
  }

  #isOwn(path: string): boolean {
    if (isUrl(path)) return false;
    const folders = [this.#places.folder, tmpdir(), ...this.#places.project].map((folder) => enginePath(folder));
    return folders.some((folder) => isWithin(enginePath(path), folder));
  }

  #hasPut(place: string): boolean {
    const fixed = place.replace(/\/[^/]*[*?[{].*/s, "");
    const overlaps = (written: string) => isWithin(fixed, written) || isWithin(written, fixed);
    return rootsAt(place).length > 0 || [...this.#written].some(overlaps);
  }

  /** The scenario's own file or folder at a relative path. */
  #given(path: string, exists: (own: string) => boolean): string | undefined {
    if (!isRelative(path)) return undefined;
    const own = enginePath(path, this.#places.folder);
    return own.startsWith(`${this.#places.folder}/`) && (this.#written.has(own) || exists(own)) ? own : undefined;
  }
}
