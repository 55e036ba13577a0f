import { floorDiv, MICROS_PER_DAY, MICROS_PER_SECOND } from "./calendar.js";

/** A time zone. Instants and wall clocks are both microseconds since 1970-01-01. */
export interface Zone {
  readonly id: string;
  offsetSeconds(instantMicros: bigint): number;
  toLocal(instantMicros: bigint): bigint;
  /**
   * As in Java: a wall clock that a change of offset skips moves on by the length of the gap, and one that happens
   * twice takes the preferred offset if that is one of the two, or else the earlier instant.
   */
  toInstant(localMicros: bigint, preferredOffsetSeconds?: number): bigint;
}

const toMicros = (seconds: number): bigint => BigInt(seconds) * MICROS_PER_SECOND;

function fixedZone(id: string, seconds: number): Zone {
  const shift = toMicros(seconds);
  return { id, offsetSeconds: () => seconds, toLocal: (at) => at + shift, toInstant: (local) => local - shift };
}

export const UTC: Zone = fixedZone("UTC", 0);

const SHORT_IDS = new Map(
  `ACT=Australia/Darwin AET=Australia/Sydney AGT=America/Argentina/Buenos_Aires ART=Africa/Cairo AST=America/Anchorage
  BET=America/Sao_Paulo BST=Asia/Dhaka CAT=Africa/Harare CNT=America/St_Johns CST=America/Chicago CTT=Asia/Shanghai
  EAT=Africa/Addis_Ababa ECT=Europe/Paris IET=America/Indiana/Indianapolis IST=Asia/Kolkata JST=Asia/Tokyo
  MIT=Pacific/Apia NET=Asia/Yerevan NST=Pacific/Auckland PLT=Asia/Karachi PNT=America/Phoenix PRT=America/Puerto_Rico
  PST=America/Los_Angeles SST=Pacific/Guadalcanal VST=Asia/Ho_Chi_Minh EST=-05:00 MST=-07:00 HST=-10:00`
    .split(/\s+/)
    .map((entry) => [entry.slice(0, 3), entry.slice(4)]),
);

/** The words of zone aliases that are not spelt with one leading capital. */
const ODD_WORDS =
  `US GB NZ CHAT PRC ROK SU IN UTC UCT GMT GMT0 CET EET MET WET EST5EDT CST6CDT MST7MDT PST8PDT ACT LHI NSW
  BajaNorte BajaSur DeNoronha EasterIsland ComodRivadavia McMurdo DumontDUrville of es au`.split(/\s+/);
const UNKNOWN_TO_JAVA = /^(ROC|Factory|US\/Pacific-New|Canada\/East-Saskatchewan)$/i;

const found = new Map<string, Zone>([["UTC", UTC]]);

/** The zone for an id that Spark accepts. */
export function findZone(id: string): Zone | undefined {
  const zone = found.get(id) ?? makeZone(id);
  if (zone) found.set(id, zone);
  return zone;
}

/** What an id such as PST stands for. */
export const longZoneId = (id: string): string => SHORT_IDS.get(id) ?? id;

function makeZone(id: string): Zone | undefined {
  const name = longZoneId(id);
  if (/^(Z|UT|(Etc\/)?(UTC|GMT))$/.test(name)) return fixedZone(id, 0);
  const offset = /^(?:UTC|GMT|UT)?([+-].*)$/.exec(name)?.[1];
  if (offset === undefined) return regionZone(id, name);
  const seconds = parseOffset(offset.replace(/^([+-])(\d):/, "$10$2:").replace(/^([+-]\d\d):(\d)$/, "$1:0$2"));
  return seconds === undefined ? undefined : fixedZone(id, seconds);
}

/** The seconds in `+5`, `+05`, `+0530`, `+05:30` or `+05:30:15`, up to 18 hours. */
export function parseOffset(text: string): number | undefined {
  const match = /^([+-])(?:(\d\d?)|(\d\d)(:?)([0-5]\d)(?:\4([0-5]\d))?)$/.exec(text);
  if (!match) return undefined;
  const seconds = Number(match[2] ?? match[3]) * 3600 + Number(match[5] ?? 0) * 60 + Number(match[6] ?? 0);
  if (seconds > 18 * 3600) return undefined;
  return match[1] === "-" ? 0 - seconds : seconds;
}

/** Intl ignores case and Java does not. Intl gives the spelling of a main name, but not that of an alias. */
function isSpeltAsInJava(name: string, resolved: string): boolean {
  if (name.toLowerCase() === resolved.toLowerCase()) return name === resolved;
  return name.split(/[/_+-]/).every((word) => {
    const odd = ODD_WORDS.find((candidate) => candidate.toLowerCase() === word.toLowerCase());
    return odd === undefined ? /^([A-Z][a-z]*|\d+)$/.test(word) && !SHORT_IDS.has(word.toUpperCase()) : odd === word;
  });
}

function regionZone(id: string, name: string): Zone | undefined {
  if (UNKNOWN_TO_JAVA.test(name) || !/^[A-Z][\w/+-]+$/.test(name)) return undefined;
  let format: Intl.DateTimeFormat;
  try {
    format = new Intl.DateTimeFormat("en-US", { timeZone: name, timeZoneName: "longOffset", hour: "numeric" });
  } catch {
    return undefined;
  }
  if (!isSpeltAsInJava(name, format.resolvedOptions().timeZone)) return undefined;
  const offsetSeconds = offsetLookup(format);
  return {
    id,
    offsetSeconds,
    toLocal: (at) => at + toMicros(offsetSeconds(at)),
    toInstant(local, preferred) {
      const before = offsetSeconds(local - MICROS_PER_DAY);
      const after = offsetSeconds(local + MICROS_PER_DAY);
      if (before === after) return local - toMicros(before);
      const valid = [before, after].filter((offset) => offsetSeconds(local - toMicros(offset)) === offset);
      return local - toMicros(valid.find((offset) => offset === preferred) ?? valid[0] ?? before);
    },
  };
}

const LAST_SECOND_OF_DATE = 8.64e12;
const MAX_CACHED_DAYS = 100_000;

/** Intl is slow, so it is asked once for each midnight, and about a moment only on a day when the offset changes. */
function offsetLookup(format: Intl.DateTimeFormat): (instantMicros: bigint) => number {
  const ask = (second: number): number => {
    const text = format.format(Math.max(-LAST_SECOND_OF_DATE, Math.min(LAST_SECOND_OF_DATE, second)) * 1000);
    return parseOffset(/GMT(\S*)/.exec(text)?.[1]?.replace("−", "-") ?? "") ?? 0;
  };
  const midnights = new Map<number, number>();
  const atMidnight = (day: number): number => {
    if (midnights.size > MAX_CACHED_DAYS) midnights.clear();
    const offset = midnights.get(day) ?? ask(day * 86_400);
    midnights.set(day, offset);
    return offset;
  };
  return (instantMicros) => {
    const second = Number(floorDiv(instantMicros, MICROS_PER_SECOND));
    const day = Math.floor(second / 86_400);
    const offset = atMidnight(day);
    return offset === atMidnight(day + 1) ? offset : ask(second);
  };
}
