const DELAY_MS = 1000;
const REDRAW_MS = 100;
const WIDTH = 30;

/** One line on a terminal, which appears only once a run has lasted long enough to need it. */
export class ProgressBar {
  #timer: NodeJS.Timeout | undefined;
  #shown = false;

  constructor(private readonly stream: NodeJS.WriteStream) {}

  start(read: () => { finished: number; planned: number }): void {
    if (!this.stream.isTTY || process.env.TERM === "dumb") return;
    const started = performance.now();
    this.#timer = setInterval(() => {
      const { finished, planned } = read();
      const elapsed = performance.now() - started;
      if (elapsed < DELAY_MS || planned === 0) return;
      const done = Math.floor((WIDTH * finished) / planned);
      const line = `${"█".repeat(done)}${"░".repeat(WIDTH - done)} ${finished}/${planned}  ${Math.floor(elapsed / 1000)} s`;
      // The cursor goes back to the margin, so that what a job prints overwrites the bar.
      this.stream.write(`\x1b[K${line.slice(0, (this.stream.columns || 80) - 1)}\r`);
      this.#shown = true;
    }, REDRAW_MS).unref();
  }

  /** Makes room for other output. The bar comes back below it. */
  erase(): void {
    if (this.#shown) this.stream.write("\x1b[K");
    this.#shown = false;
  }

  stop(): void {
    clearInterval(this.#timer);
    this.erase();
  }
}
