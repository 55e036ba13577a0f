const ENTITIES: Readonly<Record<string, string>> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  "'": "&#39;",
};

/** Text as it must stand in HTML, between tags or in a quoted attribute. */
export const escapeHtml = (text: string): string => text.replace(/[&<>"']/g, (character) => ENTITIES[character] ?? "");

const NOT_IN_XML = /[^\P{Cc}\t\n\r]|[\p{Cs}\ufdd0\ufffe\uffff]/gu;

/** Spells out the characters that XML cannot hold. Were they dropped, two texts that differ would look the same. */
export const fitForXml = (text: string): string =>
  text.replace(NOT_IN_XML, (character) => `<U+${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}>`);
