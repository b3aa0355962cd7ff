// Guesses the code page of a spreadsheet that is not in Unicode. Detectors that count letters need far more text
// than a few names, so this asks only which code page makes names of the bytes.
import iconv from "iconv-lite";

/** Each with what a word that has letters beyond ASCII looks like in it, in the order in which they are tried. */
const CODE_PAGES: [string, RegExp][] = [
  ["windows-1252", /^(?=.*[a-z]|.$)(?!.*\P{ASCII}{3})\p{Script=Latin}+$/iu],
  ["windows-1251", /^(?:[А-ЯЁІЇЄҐЎ]?[а-яёіїєґў]*|[А-ЯЁІЇЄҐЎ]+)$/u],
  ["cp949", /^[가-힣]+$/u],
  ["cp932", /^[\p{Script=Han}\u3041-\u30ff]+$/u],
  ["gbk", /^\p{Script=Han}+$/u],
  ["windows-1250", /^(?=.*[a-z])\p{Script=Latin}+$/iu],
  ["windows-1253", /^\p{Script=Greek}+$/u],
  ["big5", /^\p{Script=Han}+$/u],
];

/** Words of a Korean code page's extension are far more often Japanese or Chinese. */
function isCommon(text: string, codePage: string): boolean {
  return codePage !== "cp949" || iconv.encode(text, codePage).every((byte) => byte < 0x80 || byte > 0xa0);
}

/** @param names those that the file is likely to hold, which settle the matter if they are found. */
export function guessCodePage(bytes: Buffer, names: string[]): string {
  const foreign = names.filter((name) => /\P{ASCII}/u.test(name));
  const scored = CODE_PAGES.map(([codePage, pattern]) => {
    const text = iconv.decode(bytes, codePage);
    const words = text.split(/[\s\d"',.;:()\-/_@–—‘’“”«»€\u3000、。]+/u).filter((word) => /\P{ASCII}/u.test(word));
    const fits = isCommon(text, codePage) && words.every((word) => pattern.test(word));
    return { codePage, score: 2 * foreign.filter((name) => text.includes(name)).length + Number(fits) };
  });
  return scored.reduce((best, other) => (other.score > best.score ? other : best)).codePage;
}
