const { workspace } = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");
const { platform } = require("node:process");

let client;

exports.activate = () => {
  const command = workspace.getConfiguration("hin").get("command");
  // On Windows the installed command is a batch file, which only a shell starts.
  const server = { command, args: ["lsp"], options: { shell: platform === "win32" } };
  client = new LanguageClient("hin", server, { documentSelector: [{ language: "hin" }] });
  return client.start();
};

exports.deactivate = () => client?.stop();
