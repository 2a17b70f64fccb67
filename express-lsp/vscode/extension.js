"use strict";
// Starts `expressc lsp`, which does all the work.
const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

const OPTIONS = ["include", "pedantic", "allow", "profile", "typesInHints"];

/** @type {LanguageClient | undefined} */
let client;
// Starts and stops take turns, or two changes of settings at once would leave two servers.
let turn = Promise.resolve();

async function start() {
  const settings = vscode.workspace.getConfiguration("expressc");
  const command = settings.get("path", "expressc");
  const starting = new LanguageClient(
    "expressc",
    "expressc",
    { command, args: ["lsp"] },
    {
      documentSelector: ["express", "step"].flatMap((language) => [
        { language, scheme: "file" },
        { language, scheme: "untitled" },
      ]),
      initializationOptions: Object.fromEntries(OPTIONS.map((name) => [name, settings.get(name)])),
    },
  );
  try {
    await starting.start();
    client = starting;
  } catch {
    vscode.window.showErrorMessage("expressc did not start. Install it, or set expressc.path.");
  }
}

async function stop() {
  const stopping = client;
  client = undefined;
  await stopping?.dispose().catch(() => {});
}

function restart() {
  turn = turn.then(stop).then(start);
  return turn;
}

/** @param {vscode.ExtensionContext} context */
function activate(context) {
  context.subscriptions.push(
    vscode.commands.registerCommand("expressc.restart", restart),
    // The server reads its options only when it starts.
    vscode.workspace.onDidChangeConfiguration((change) => change.affectsConfiguration("expressc") && restart()),
  );
  return restart();
}

module.exports = { activate, deactivate: () => turn.then(stop) };
