// What the bundler's plugins share.
import ts from "typescript";

export function descendants(node: ts.Node, all: ts.Node[] = []): ts.Node[] {
  ts.forEachChild(node, (child) => {
    all.push(child);
    descendants(child, all);
  });
  return all;
}
