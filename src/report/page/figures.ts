import { randomUUID } from "node:crypto";

/**
 * Cucumber's page shows an attachment only as text. So a figure's attachment holds the id of a template, and this
 * script puts the template in its place each time that the page draws it. A badge goes to the top of its scenario.
 */
export const FIGURES_SCRIPT = `
onDraw(() => {
  for (const text of document.querySelectorAll("#content details:not([hidden], .sparkin) pre")) {
    const template = document.getElementById(text.textContent);
    if (!(template instanceof HTMLTemplateElement)) continue;
    const attachment = text.closest("details");
    const figure = template.content.firstElementChild.cloneNode(true);
    attachment.hidden = true;
    attachment.after(figure);
    if (!figure.matches(".badge")) continue;
    const scenario = attachment.closest("article");
    scenario.querySelector(":scope > .badge")?.remove();
    scenario.prepend(figure);
  }
});`;

/** The page's own pieces of HTML. One that many scenarios show, such as a job's SQL, is held once. */
export class Figures {
  /** No text that a step attaches can pass for one of these ids. */
  readonly #prefix = randomUUID().slice(0, 8);
  readonly #ids = new Map<string, string>();

  /** Gives the body of the attachment that stands for one element. */
  add(html: string): string {
    const id = this.#ids.get(html) ?? `figure-${this.#prefix}-${this.#ids.size}`;
    this.#ids.set(html, id);
    return id;
  }

  toHtml(): string {
    return [...this.#ids].map(([html, id]) => `<template id="${id}">${html}</template>\n`).join("");
  }
}
