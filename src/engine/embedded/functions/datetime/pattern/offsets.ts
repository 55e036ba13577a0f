import { twoDigits } from "../../../../../types/calendar.js";
import type { Letters } from "./pieces.js";

/** How the letters X, x and Z spell an offset from UTC. */
export interface OffsetStyle {
  readonly zero: string;
  readonly colon: "" | ":";
  readonly optionalMinutes: boolean;
  readonly seconds: boolean;
}

export function offsetStyle({ letter, count }: Letters): OffsetStyle {
  const form = letter === "Z" && count < 5 ? 2 : count;
  const colon = form === 3 || form === 5 ? ":" : "";
  const usesZ = letter === "X" || (letter === "Z" && count === 5);
  const zero = usesZ ? "Z" : form === 1 ? "+00" : `+00${colon}00`;
  return { zero, colon, optionalMinutes: form === 1, seconds: form > 3 };
}

function splitOffset(offset: number): [sign: string, hours: number, minutes: number, seconds: number] {
  const size = Math.abs(offset);
  return [offset < 0 ? "-" : "+", Math.floor(size / 3600), Math.floor(size / 60) % 60, size % 60];
}

export function offsetText(offset: number, style: OffsetStyle): string {
  const [sign, hours, minutes, seconds] = splitOffset(offset);
  const parts = [hours];
  if (minutes > 0 || !style.optionalMinutes) parts.push(minutes);
  if (seconds > 0 && style.seconds) parts.push(seconds);
  return parts.some((part) => part > 0) ? sign + parts.map(twoDigits).join(style.colon) : style.zero;
}

/** `GMT-8`, or in full `GMT-08:00`. */
export function gmtText(offset: number, full: boolean): string {
  if (offset === 0) return "GMT";
  const [sign, hours, minutes, seconds] = splitOffset(offset);
  const rest = seconds > 0 ? [minutes, seconds] : full || minutes > 0 ? [minutes] : [];
  return `GMT${sign}${[full ? twoDigits(hours) : hours, ...rest.map(twoDigits)].join(":")}`;
}

/** A reader of the offset at the start of a text, which gives its seconds and its length. */
export function offsetReader(style: OffsetStyle): (text: string) => readonly [number, number] | undefined {
  const part = `(?:${style.colon}([0-5]\\d))`;
  const form = new RegExp(
    `^([+-])([0-5]\\d)${part}${style.optionalMinutes ? "?" : ""}${style.seconds ? `${part}?` : ""}`,
  );
  return (text) => {
    if (text.toUpperCase().startsWith(style.zero)) return [0, style.zero.length];
    const match = form.exec(text);
    if (!match) return undefined;
    const size = Number(match[2]) * 3600 + Number(match[3] ?? 0) * 60 + Number(match[4] ?? 0);
    return [match[1] === "-" ? 0 - size : size, match[0].length];
  };
}
