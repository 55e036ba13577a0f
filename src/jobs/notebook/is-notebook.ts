import { readFileSync } from "node:fs";

// Read as UTF-8, the mark of UTF-16 is two unknown letters, and its own is a space.
const HEADER = /^(?:\ufffd{2})?\s*(?:--|#) *Databricks notebook source/;

/** A notebook that Databricks has saved as source says so in its first line. UTF-16 has a NUL beside each letter. */
export const isNotebook = (path: string): boolean =>
  /\.ipynb$/i.test(path) || HEADER.test(readFileSync(path, "utf8").slice(0, 200).replaceAll("\0", ""));
