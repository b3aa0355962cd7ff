// The language server: findings as people type, with their fixes and their rules' pages.

import { fileURLToPath, pathToFileURL } from "node:url";
import {
  CodeActionKind,
  createConnection,
  DidChangeWatchedFilesNotification,
  TextDocuments,
  TextDocumentSyncKind,
} from "vscode-languageserver/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import { isSourceName } from "../check/languages.js";
import { absolute } from "../check/names.js";
import { VERSION } from "../version.js";
import { actionsAt, hoverAt } from "./actions.js";
import { SOURCE, type Placed } from "./diagnostics.js";
import { Workspace } from "./workspace.js";

const WATCHED = "**/{*.{ts,mts,cts,c,h,cpp,cc,cxx,json,vcxproj,vcxitems,props,targets,rsp},sources}";

/** Undefined for what is no file of a language that can be checked. */
function fileOf(uri: string): string | undefined {
  try {
    const file = absolute(fileURLToPath(uri), {});
    return isSourceName(file) ? file : undefined;
  } catch {
    return undefined;
  }
}

export function serve(): void {
  const connection = createConnection(process.stdin, process.stdout);
  const documents = new TextDocuments(TextDocument);
  /** An editor knows a file by its own spelling, which may lead through a link. */
  const uris = new Map<string, string>();
  const workspace: Workspace = new Workspace({
    uriOf: (file) => uris.get(file),
    publish(files) {
      for (const file of files) {
        const uri = uris.get(file) ?? pathToFileURL(file).href;
        const diagnostics = workspace.placedIn(file).map(({ diagnostic }) => diagnostic);
        void connection.sendDiagnostics({ uri, version: documents.get(uri)?.version, diagnostics });
      }
    },
  });
  const settled = async (uri: string): Promise<[TextDocument, Placed[]] | undefined> => {
    const file = fileOf(uri);
    if (file !== undefined) await workspace.settled(file);
    const document = documents.get(uri);
    return file === undefined || !document ? undefined : [document, workspace.placedIn(file)];
  };
  let canWatch = false;

  connection.onInitialize(({ capabilities }) => {
    canWatch = capabilities.workspace?.didChangeWatchedFiles?.dynamicRegistration === true;
    return {
      serverInfo: { name: SOURCE, version: VERSION },
      capabilities: {
        textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
        codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix] },
        hoverProvider: true,
      },
    };
  });
  connection.onInitialized(() => {
    if (canWatch)
      connection.client
        .register(DidChangeWatchedFilesNotification.type, { watchers: [{ globPattern: WATCHED }] })
        .catch(() => undefined);
  });
  connection.onDidChangeWatchedFiles(() => workspace.refresh());
  connection.onCodeAction(async ({ textDocument, range }) => {
    const found = await settled(textDocument.uri);
    return found ? actionsAt(found[0], range, found[1]) : [];
  });
  connection.onHover(async ({ textDocument, position }) => {
    const found = await settled(textDocument.uri);
    return found ? hoverAt(found[0], position, found[1]) : null;
  });
  documents.onDidChangeContent(({ document }) => {
    const file = fileOf(document.uri);
    if (file === undefined) return;
    uris.set(file, document.uri);
    workspace.change(file, document.getText());
  });
  documents.onDidSave(() => {
    if (!canWatch) workspace.refresh();
  });
  documents.onDidClose(({ document }) => workspace.close(fileOf(document.uri) ?? ""));
  documents.listen(connection);
  connection.listen();
}
