// Stands in for cucumber-js's test of which stack frames are its own: here it shares a bundle with sparkin.
import { isOwnFile } from "../../session/caller.js";

interface Frame {
  getFileName(): string | undefined;
}

export const isFileNameInCucumber = (file: string | undefined): boolean =>
  file === undefined || file.startsWith("node:") || file === "<anonymous>" || isOwnFile(file);

/** The project's frames. With none, the error is a bug of sparkin's, and all are kept. */
export function filterStackTrace(frames: Frame[]): Frame[] {
  const project = frames.filter((frame) => !isFileNameInCucumber(frame.getFileName()));
  return project.length > 0 ? project : frames;
}
