// Times the language server, from an edit to its findings.

import { spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { createMessageConnection } from "vscode-languageserver/node";
import { CLI } from "./corpus.js";

/** In seconds. Opening the file is not among them. */
export async function timeEdits(file: string, count: number): Promise<number[]> {
  const server = spawn(process.execPath, [CLI, "lsp"]);
  const connection = createMessageConnection(server.stdout, server.stdin);
  const [uri, text] = [pathToFileURL(file).href, readFileSync(file, "utf8")];
  const answered = (method: string, params: object): Promise<number> =>
    new Promise((resolve) => {
      const start = performance.now();
      connection.onNotification("textDocument/publishDiagnostics", () => resolve((performance.now() - start) / 1000));
      void connection.sendNotification(method, params);
    });
  connection.listen();
  await connection.sendRequest("initialize", { capabilities: {} });
  await answered("textDocument/didOpen", { textDocument: { uri, languageId: "typescript", version: 0, text } });
  const times: number[] = [];
  for (let version = 1; version <= count; version++)
    times.push(
      await answered("textDocument/didChange", {
        textDocument: { uri, version },
        contentChanges: [{ text: `${text}export const edit = ${version};\n` }],
      }),
    );
  connection.dispose();
  server.kill();
  return times;
}
