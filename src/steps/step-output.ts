/** Of each end of a step's output. */
const KEPT = 32 * 1024;

/** What a step's processes print, held for the report. A job that never stops printing must not fill the memory. */
export class StepOutput {
  #head = "";
  #tail = "";
  #dropped = 0;

  add(text: string): void {
    const room = KEPT - this.#head.length;
    this.#head += text.slice(0, room);
    const tail = this.#tail + text.slice(room);
    this.#dropped += Math.max(0, tail.length - KEPT);
    this.#tail = tail.slice(-KEPT);
  }

  take(): string {
    const gap = this.#dropped > 0 ? `\n… ${this.#dropped} characters left out …\n` : "";
    const text = this.#head + gap + this.#tail;
    [this.#head, this.#tail, this.#dropped] = ["", "", 0];
    return text;
  }
}
