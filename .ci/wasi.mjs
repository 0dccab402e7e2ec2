// Runs a WASI program: node wasi.mjs PROGRAM [ARGUMENT]...
// It can open only the folders that its arguments name by absolute paths.

import { readFileSync } from "node:fs";
import { WASI } from "node:wasi";

const args = process.argv.slice(2);
const folders = args.slice(1).filter((argument) => argument.startsWith("/"));
const preopens = Object.fromEntries(folders.map((folder) => [folder, folder]));
const wasi = new WASI({ version: "preview1", args, env: process.env, preopens, returnOnExit: true });
const { instance } = await WebAssembly.instantiate(readFileSync(args[0]), wasi.getImportObject());
process.exitCode = wasi.start(instance);
