// A progress bar, drawn only on a terminal.

const WIDTH = 30;

export class ProgressBar {
  private readonly isShown = process.stderr.isTTY && process.env.TERM !== "dumb";
  private isDrawn = false;

  constructor(private readonly doing: string) {}

  update(done: number, total: number): void {
    if (!this.isShown || total < 2) return;
    const filled = Math.round((done / total) * WIDTH);
    process.stderr.write(`\r${this.doing} ${"█".repeat(filled)}${"░".repeat(WIDTH - filled)} ${done}/${total}`);
    this.isDrawn = true;
  }

  clear(): void {
    if (this.isDrawn) process.stderr.write("\r\x1b[K");
  }
}
