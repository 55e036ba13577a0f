/** The shell reads the folder from here, so that nothing in its name is ever taken for syntax. */
export const FOLDER_VARIABLE = "SPARKIN_FOLDER";

const FOLDER = "${folder}";

/** Puts the variable in place of each `${folder}`, quoted as the place where it stands requires. */
export function shellLine(line: string, platform: NodeJS.Platform = process.platform): string {
  return platform === "win32" ? forCmd(line) : forSh(line);
}

function forCmd(line: string): string {
  let quoted = false;
  return line.replace(/\$\{folder\}([^\s"&|<>()^]*)|"/g, (found, rest: string | undefined) => {
    if (rest === undefined) {
      quoted = !quoted;
      return found;
    }
    const path = `%${FOLDER_VARIABLE}%${rest.replaceAll(FOLDER, `%${FOLDER_VARIABLE}%`)}`;
    return quoted ? path : `"${path}"`;
  });
}

function forSh(line: string): string {
  const variable = `\${${FOLDER_VARIABLE}}`;
  /** The quotes and brackets that are open. Quoting starts afresh inside `$(` and backticks. */
  const open: string[] = [];
  return line.replace(/\$\{folder\}|\\(?!\$\{folder\})['"`()$\\]?|\$\(|['"`()]/g, (found) => {
    const inside = open.at(-1);
    if (found === FOLDER) return inside === '"' ? variable : inside === "'" ? `'"${variable}"'` : `"${variable}"`;
    if (inside === "'") {
      if (found.endsWith("'")) open.pop();
    } else if (found === inside || (found === ")" && inside?.endsWith("("))) open.pop();
    else if (found === "$(" || found === "`" || (inside !== '"' && /^['"(]$/.test(found))) open.push(found);
    return found;
  });
}
