import { assertEquals } from "@std/assert";
import { toFileUrl } from "@std/path/to-file-url";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createProtocolConnection } from "vscode-languageserver";
import { eventually, Folder, HIN } from "../support/folder.ts";

Deno.test("an editor gets diagnostics, definitions, references, an outline and hovers", async () => {
  using folder = new Folder({
    "hin.json": {},
    "lib é.hin": ".\n# Lib\n.\n<<one>>=\n1\n<<one>>=\n2\n",
  });
  const server = spawn(HIN[0], [...HIN.slice(1), "lsp", "--stdio"], {
    stdio: ["pipe", "pipe", "inherit"],
  });
  const client = createProtocolConnection(server.stdout, server.stdin);
  let published;
  client.onNotification(
    "textDocument/publishDiagnostics",
    ({ diagnostics }) => published = diagnostics,
  );
  client.listen();
  await client.sendRequest("initialize", { processId: null, rootUri: null, capabilities: {} });

  const [uri, lib] = ["new.hin", "lib é.hin"].map((name) => toFileUrl(folder.at(name)).href);
  const ask = (method, line, more) =>
    client.sendRequest(`textDocument/${method}`, {
      textDocument: { uri },
      position: { line, character: 4 },
      ...more,
    });
  const places = (locations) => locations.map(({ uri, range }) => [uri, range.start.line]);

  await client.sendNotification("textDocument/didOpen", {
    textDocument: { uri, languageId: "hin", version: 1, text: 'f\r\n  "é" (x' },
  });
  const [{ range, code, severity }] = await eventually(() => published);
  assertEquals([range.start, code, severity], [{ line: 1, character: 6 }, "unclosed-bracket", 1]);

  const text =
    ".\n# Top\n## Sub\n.\ndefn f []\n  +\n    <<lib é.hin#one>>\n    <<two>>\n<<two>>=\n3";
  await client.sendNotification("textDocument/didChange", {
    textDocument: { uri, version: 2 },
    contentChanges: [{ text }],
  });
  await eventually(() => published.length === 0);

  assertEquals(places(await ask("definition", 6)), [[lib, 3], [lib, 5]]);
  assertEquals(places(await ask("references", 8, { context: { includeDeclaration: false } })), [[
    uri,
    7,
  ]]);
  assertEquals(await ask("definition", 1), null);
  const names = (symbols) =>
    symbols.flatMap(({ name, children }) => children.length ? [name, names(children)] : name);
  assertEquals(names(await ask("documentSymbol")), ["Top", ["Sub", ["f", "<<two>>"]]]);
  assertEquals((await ask("hover", 5)).contents.value, "```clojure\n(+\n  1\n  2\n  3)\n```\n");
  assertEquals(await ask("hover", 1), null);

  await client.sendRequest("shutdown");
  await client.sendNotification("exit");
  assertEquals((await once(server, "close"))[0], 0);
  client.dispose();
});
