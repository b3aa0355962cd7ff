// HTML in which every interpolated string is text. Markup can come only from the `html` tag.
import { createHash } from "node:crypto";
import { printable } from "../../results/text.js";
import { STYLE } from "./style.js";

export class Markup {
  constructor(readonly text: string) {}
}

type Content = Markup | string | number | false | undefined | Content[];

function render(content: Content): string {
  if (content instanceof Markup) return content.text;
  if (Array.isArray(content)) return content.map(render).join("");
  if (content === false || content === undefined) return "";
  return printable(String(content)).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

const compacted = new WeakMap<TemplateStringsArray, string[]>();

/** Line breaks in the template are only there for its reader, and become one space. */
export function html(strings: TemplateStringsArray, ...contents: Content[]): Markup {
  let parts = compacted.get(strings);
  if (!parts) compacted.set(strings, (parts = strings.map((part) => part.replace(/\s*\n\s*/g, " "))));
  return new Markup(parts.reduce((text, part, i) => text + render(contents[i - 1]) + part));
}

function hashOf(text: string): string {
  return `'sha256-${createHash("sha256").update(text).digest("base64")}'`;
}

const STYLE_HASH = hashOf(STYLE);

/** A whole page that loads nothing. @param behaviour runs in the browser, so it may use nothing from outside itself. */
export function page(title: string, body: Markup, behaviour: () => void): string {
  const script = `(${behaviour.toString()})();`;
  const policy = `default-src 'none'; style-src ${STYLE_HASH}; script-src ${hashOf(script)}`;
  return [
    '<!doctype html><html lang="en"><head><meta charset="utf-8">',
    `<meta http-equiv="Content-Security-Policy" content="${policy}">`,
    '<meta name="viewport" content="width=device-width, initial-scale=1">',
    `<title>${render(title)}</title><style>${STYLE}</style></head>`,
    `<body><main>${body.text}</main><script>${script}</script></body></html>`,
  ].join("\n");
}
