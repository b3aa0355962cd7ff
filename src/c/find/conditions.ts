// The conditions of MSBuild and nmake, once their variables are expanded.

const TOKEN = /'[^']*'|"[^"]*"|[=!<>]=|&&|\|\||[\w.\\/|-]+|\S/g;

function compare(sign: string, left: string, right: string): boolean {
  if (sign === "==" || sign === "!=") return (left.toLowerCase() === right.toLowerCase()) === (sign === "==");
  const difference = Number(left) - Number(right);
  if (difference === 0) return sign.endsWith("=");
  return sign.startsWith("<") ? difference < 0 : difference > 0;
}

/** What cannot be understood is false. @param test answers `Exists('…')` and `defined(…)`. */
export function holds(condition: string, test: (name: string, argument: string) => boolean): boolean {
  const tokens = (condition.match(TOKEN) ?? []).slice(0, 500).reverse();
  const accept = (...words: string[]): boolean =>
    words.includes(tokens.at(-1)?.toLowerCase() ?? "") && tokens.pop() !== undefined;
  const word = (): string => (tokens.pop() ?? "").replace(/^(['"])(.*)\1$/s, "$2");

  function simple(): boolean {
    if (accept("!")) return !simple();
    if (accept("(")) return [either(), accept(")")].every(Boolean);
    const left = word();
    if (accept("(")) return [test(left.toLowerCase(), word()), accept(")")].every(Boolean);
    const sign = tokens.at(-1) ?? "";
    return accept("==", "!=", "<", ">", "<=", ">=") ? compare(sign, left, word()) : /^(?:true|[1-9]\d*)$/i.test(left);
  }
  function both(): boolean {
    const parts = [simple()];
    while (accept("and", "&&")) parts.push(simple());
    return parts.every(Boolean);
  }
  function either(): boolean {
    const parts = [both()];
    while (accept("or", "||")) parts.push(both());
    return parts.some(Boolean);
  }
  return either();
}
