// An image is the sandbox's memory as it stands once a script has started. The build makes one for each language, and
// each run begins from a copy of it. Against starting the script in each worker, that takes 10% off the time of "A usual
// whole filter", and 5% off that of "300 handlers".

export const PAGE = 64 * 1024;

/** The static data, which begins at address 0, and the heap. The C stack between them holds nothing between calls. */
export interface Image {
  data: Uint8Array;
  heapStart: number;
  heap: Uint8Array;
}

/** An image's file begins with two numbers of 32 bits: the length of the data, and where the heap starts. */
const HEADER_BYTES = 8;

/** @param stackBytes a blank stretch of at least this size is the stack. */
export function saveImage(memory: WebAssembly.Memory, stackBytes: number): Image {
  const bytes = Buffer.from(memory.buffer);
  const blank = Buffer.alloc(PAGE);
  const pages = Array.from({ length: bytes.length / PAGE }, (_, page) => page * PAGE);
  const used = pages.filter((offset) => !blank.equals(bytes.subarray(offset, offset + PAGE)));
  const heapStart = used.find((offset, i) => i > 0 && offset - used[i - 1]! > stackBytes) ?? 0;
  const lastOfData = used.findLast((offset) => offset < heapStart) ?? 0;
  // A blank page after each part takes in variables that are still zero.
  const copy = (first: number, last: number): Uint8Array => Uint8Array.from(bytes.subarray(first, last + 2 * PAGE));
  return { data: copy(0, lastOfData), heapStart, heap: copy(heapStart, Math.max(...used)) };
}

export function restoreImage(memory: WebAssembly.Memory, { data, heapStart, heap }: Image): void {
  const bytes = new Uint8Array(memory.buffer);
  bytes.set(data, 0);
  bytes.set(heap, heapStart);
}

export function encodeImage({ data, heapStart, heap }: Image): Buffer {
  const header = Buffer.alloc(HEADER_BYTES);
  header.writeUInt32LE(data.length, 0);
  header.writeUInt32LE(heapStart, 4);
  return Buffer.concat([header, data, heap]);
}

export function decodeImage(file: Buffer): Image {
  const dataEnd = HEADER_BYTES + file.readUInt32LE(0);
  return { data: file.subarray(HEADER_BYTES, dataEnd), heapStart: file.readUInt32LE(4), heap: file.subarray(dataEnd) };
}
