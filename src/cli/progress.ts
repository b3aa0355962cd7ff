// A progress bar, drawn only on a terminal.

const WIDTH = 30;

export class ProgressBar {
  private readonly isShown = process.stderr.isTTY && process.env.TERM !== "dumb";

  constructor(private readonly total: number) {
    this.update(0);
  }

  update(done: number): void {
    const filled = Math.round((done / this.total) * WIDTH);
    if (this.isShown)
      process.stderr.write(`\rGrading ${"█".repeat(filled)}${"░".repeat(WIDTH - filled)} ${done}/${this.total}`);
  }

  clear(): void {
    if (this.isShown) process.stderr.write("\r\x1b[K");
  }
}
