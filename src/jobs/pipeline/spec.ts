import { existsSync, statSync } from "node:fs";
import { basename, dirname, join, posix, relative, resolve, sep } from "node:path";
import { SparkinError } from "../../errors.js";
import { showPath } from "../../session/caller.js";
import { matchesName, rootsAt } from "../../session/files/local-files.js";
import { type FoundFile, namesIn } from "../find-file.js";
import { findCode } from "../notebook/find-notebook.js";
import { readSqlFile } from "../sql/sql-job.js";
import type { Namespace } from "./graph.js";

/** What to run, from a file, a folder or a spec. */
export interface Spec {
  readonly files: readonly FoundFile[];
  /** Where the files import from. */
  readonly folders: readonly string[];
  readonly namespace: Namespace;
  readonly configuration: Readonly<Record<string, string>>;
  /** Only a spec of Apache Spark's own says that the pipeline is not written for Databricks. */
  readonly isDatabricks: boolean;
}

type Library = Partial<Record<"glob" | "file" | "notebook", { readonly include?: string; readonly path?: string }>>;

/** Apache Spark's spec, and Databricks' settings of a pipeline, alone or as the resource of a bundle. */
interface Document {
  readonly [field: string]: unknown;
  readonly libraries?: readonly Library[];
  readonly configuration?: Readonly<Record<string, unknown>>;
  readonly resources?: { readonly pipelines?: Readonly<Record<string, Document>> };
}

const SPEC_NAMES = ["spark-pipeline.yml", "spark-pipeline.yaml"];
const CODE = /\.(sql|py|ipynb)$/i;

function codeAt(path: string): string[] {
  if (!statSync(path, { throwIfNoEntry: false })?.isDirectory()) return CODE.test(path) ? [path] : [];
  const names = namesIn(path).filter((name) => !/^(\.|__pycache__$|node_modules$)/.test(name));
  return names.sort().flatMap((name) => codeAt(join(path, name)));
}

/** `**` stands for any number of folders. */
function codeMatching(pattern: string): string[] {
  const [folder = "", ...rest] = pattern.replaceAll(sep, "/").split("/**");
  const ending = `*${rest.join("/**").replaceAll("/**", "*")}`;
  const isWanted = (root: string, file: string) => matchesName(ending, `/${relative(root, file).replaceAll(sep, "/")}`);
  return rootsAt(folder).flatMap((root) => codeAt(root).filter((file) => isWanted(root, file)));
}

function fileBeside({ path: from, label, temporary }: FoundFile, path: string): FoundFile {
  return {
    path,
    temporary,
    label: temporary ? posix.join(label, relative(from, path).replaceAll(sep, "/")) : showPath(path),
  };
}

/** A pattern that starts with a star and has no quotes is an alias, which YAML finds missing only now. */
function plainValueOf(parsed: { toJS(): Document | null }, label: string): Document | null {
  try {
    return parsed.toJS();
  } catch (error) {
    throw new SparkinError(`${label} is not valid YAML: ${(error as Error).message}. Put a pattern in quotes`);
  }
}

async function readDocument({ path, label }: FoundFile): Promise<Document> {
  const { parseDocument } = await import("yaml");
  const parsed = parseDocument(readSqlFile(path, label));
  const [error] = parsed.errors;
  if (error)
    throw new SparkinError(
      `${label}:${error.linePos?.[0].line ?? 1} is not valid YAML: ${error.message.split(" at line")[0]}`,
    );
  const whole = plainValueOf(parsed, label);
  const [document = whole, other] = Object.values(whole?.resources?.pipelines ?? {});
  if (other) throw new SparkinError(`${label} has several pipelines: name the folder or the file of one`);
  if (!Array.isArray(document?.libraries))
    throw new SparkinError(`${label} is no pipeline's spec: it needs a list of libraries`);
  return document;
}

function filesOf(library: Library | null, spec: FoundFile): FoundFile[] {
  const { include, path } = library?.glob ?? library?.file ?? library?.notebook ?? {};
  if (typeof path === "string") return [findCode(path, spec)];
  const paths = typeof include === "string" ? codeMatching(resolve(dirname(spec.path), include)) : [];
  if (paths.length === 0)
    throw new SparkinError(`${spec.label}: the library ${JSON.stringify(include ?? library)} has no SQL or Python`);
  return paths.map((file) => fileBeside(spec, file));
}

/** A bundle's variable has no value here. */
const known = (value: unknown): string | undefined =>
  value === undefined || value === null || String(value).includes("${") ? undefined : String(value);

async function readSpecFile(file: FoundFile): Promise<Spec> {
  const document = await readDocument(file);
  const files = (document.libraries ?? []).flatMap((library) => filesOf(library, file));
  const settings = Object.entries(document.configuration ?? {}).filter(([, value]) => known(value) !== undefined);
  return {
    files: [...new Map(files.map((each) => [each.path, each])).values()],
    folders: [resolve(dirname(file.path), known(document.root_path) ?? ".")],
    namespace: {
      catalog: known(document.catalog),
      schema: known(document.database ?? document.schema ?? document.target),
    },
    configuration: Object.fromEntries(settings.map(([key, value]) => [key, String(value)])),
    isDatabricks: !SPEC_NAMES.includes(basename(file.path)),
  };
}

export async function readSpec(found: FoundFile): Promise<Spec> {
  const own = SPEC_NAMES.map((name) => join(found.path, name)).find(existsSync);
  if (own !== undefined) return readSpecFile(fileBeside(found, own));
  if (/\.(ya?ml|json)$/i.test(found.path)) return readSpecFile(found);
  const files = codeAt(found.path).map((path) => fileBeside(found, path));
  if (files.length === 0) throw new SparkinError(`${found.label} has no SQL, Python or spec, so it is no pipeline`);
  const folder = statSync(found.path).isDirectory() ? found.path : dirname(found.path);
  return { files, folders: [folder, dirname(folder)], namespace: {}, configuration: {}, isDatabricks: true };
}
