const { LanguageClient } = require("vscode-languageclient/node");

const language = "ll1";
/** @type {import("vscode-languageclient/node").ServerOptions} */
const server = { command: "ll1", args: ["lsp"] };
const client = new LanguageClient(language, server, { documentSelector: [{ language }] });

/** @type {() => Promise<void>} */
exports.activate = () => client.start();
/** @type {() => Promise<void>} */
exports.deactivate = () => client.stop();
