import { start } from "../support/program.ts";

export function startProgram(name, ...args) {
  return start(process.execPath, [`test/ecosystem/programs/${name}.js`, ...args.map(String)]);
}
