import { SparkError, SparkinError } from "../../errors.js";
import type { Field } from "../../types/data-types.js";
import { parseTableSchema } from "../../types/parse-type.js";

/** What Auto Loader is asked to read, whether as the format `cloudFiles`, as `cloud_files` or as `read_files`. */
export interface AutoLoader {
  /** In lower case. Only `read_files` may leave it to the files' names. */
  readonly format: string | undefined;
  /** Those that Spark's own reader of the format takes, by their names in lower case. */
  readonly readerOptions: Readonly<Record<string, string>>;
  /** Undefined if it is to be inferred. */
  readonly schema: readonly Field[] | undefined;
  /** These take the place of inferred columns, or are added to them. As DDL, in which a name may be dotted. */
  readonly schemaHints: string | undefined;
  /** Without this, each inferred column of CSV or JSON is a string. */
  readonly infersTypes: boolean;
  /** The column for what does not fit the schema, if there is one. */
  readonly rescuedColumn: string | undefined;
  /** Undefined if they are to be inferred from the folders' names. */
  readonly partitionColumns: readonly string[] | undefined;
  /** A glob of the files' names. */
  readonly fileFilter: string | undefined;
  readonly includesExistingFiles: boolean;
  /** Whether a column is found only under a name in the same case. */
  readonly isCaseSensitive: boolean;
}

/** These say how files are found, paced, tracked and cleared away. None changes the rows of a first run. */
const HOUSEKEEPING = new RegExp(
  `^(${`schemalocation allowoverwrites backfillinterval maxbytespertrigger maxfileage maxfilespertrigger
  useincrementallisting usestrictglobber validateoptions usenotifications usemanagedfileevents fetchparallelism
  pathrewrites resourcetag.* region queueurl queuename rolearn roleexternalid rolesessionname stsendpoint awsaccesskey
  awssecretkey clientid clientsecret connectionstring resourcegroup subscriptionid tenantid projectid client
  clientemail privatekey privatekeyid subscription cleansource.*`
    .split(/\s+/)
    .join("|")})$`,
);
const OWN = /^(format|schema|schemahints|infercolumntypes|schemaevolutionmode|partitioncolumns|includeexistingfiles)$/;
/** Auto Loader always looks into folders and merges schemas, and has its own option for inferring types. */
const NOT_PASSED_ON =
  /^(path|rescueddatacolumn|readercasesensitive|pathglobfilter|filenamepattern|recursivefilelookup|mergeschema|inferschema|enforceschema|checkpointlocation|ignorecorruptfiles|ignoremissingfiles|ignorechanges|ignoredeletes|databricks\..*)$/;
const EVOLUTION_MODES = ["addnewcolumns", "addnewcolumnswithtypewidening", "rescue", "failonnewcolumns", "none"];
const PREFIX = "cloudfiles.";

function flag(value: string | undefined, usual: boolean): boolean {
  if (!value) return usual;
  if (/^(true|false)$/i.test(value)) return /^true$/i.test(value);
  throw new SparkinError(`an option of Auto Loader that takes true or false has "${value}"`);
}

/** Reads the options as Databricks documents them. `read_files` has its own defaults, and needs no prefix. */
export function readAutoLoader(
  given: Readonly<Record<string, string>>,
  through: "cloudFiles" | "read_files",
  givenSchema?: readonly Field[],
): AutoLoader {
  const [own, others] = [new Map<string, string>(), new Map<string, string>()];
  for (const [written, value] of Object.entries(given)) {
    const key = written.toLowerCase();
    const name = key.startsWith(PREFIX) ? key.slice(PREFIX.length) : key;
    const isOwn = key !== name || through === "read_files" || key === "schema";
    if (isOwn && OWN.test(name)) own.set(name, value);
    else if (key === name && !HOUSEKEEPING.test(name) && !OWN.test(name)) others.set(name, value);
    else if (key !== name && /^(rescueddatacolumn|pathglobfilter)$/.test(name)) others.set(name, value);
    else if (key !== name && !HOUSEKEEPING.test(name) && given["cloudFiles.validateOptions"] !== "false")
      throw new SparkinError(`Auto Loader has no option ${written} that sparkin knows`);
  }
  const format = own.get("format")?.toLowerCase();
  if (format === undefined && through === "cloudFiles")
    throw new SparkError(undefined, "Auto Loader needs the option cloudFiles.format.");
  const ddl = own.get("schema");
  const schema = givenSchema ?? (ddl === undefined ? undefined : parseTableSchema(ddl));
  const evolution = own.get("schemaevolutionmode")?.toLowerCase() ?? (schema ? "none" : "addnewcolumns");
  if (!EVOLUTION_MODES.includes(evolution))
    throw new SparkError(undefined, `"${own.get("schemaevolutionmode")}" is not a schemaEvolutionMode.`);
  const rescues = evolution === "rescue" || (evolution !== "none" && schema === undefined);
  const header = others.get("header") ?? String(through === "read_files" || schema === undefined);
  const partitions = own.get("partitioncolumns");
  return {
    format,
    readerOptions: { ...Object.fromEntries([...others].filter(([name]) => !NOT_PASSED_ON.test(name))), header },
    schema,
    schemaHints: own.get("schemahints"),
    infersTypes: flag(own.get("infercolumntypes"), through === "read_files"),
    rescuedColumn: others.get("rescueddatacolumn") ?? (rescues ? "_rescued_data" : undefined),
    partitionColumns: partitions?.split(",").flatMap((name) => name.trim() || []),
    fileFilter: others.get("pathglobfilter") ?? others.get("filenamepattern"),
    includesExistingFiles: flag(own.get("includeexistingfiles"), true),
    isCaseSensitive: flag(others.get("readercasesensitive"), true),
  };
}
