// Where the command's words go.
import { coloursFor, type Colours } from "../report/colour.js";
import { printable } from "../results/text.js";

export function print(text: string): void {
  process.stdout.write(text);
}

export function warn(message: string): void {
  process.stderr.write(`ndis-check: ${printable(message)}\n`);
}

export function stdoutColours(): Colours {
  return coloursFor(process.stdout.isTTY);
}
