import { accessSync, constants, statSync } from "node:fs";
import { homedir } from "node:os";
import * as path from "node:path";

/** Returns the evb program that the setting names, or else the one on PATH or where `go install` puts it. */
export function locate(setting: string, folder: string | undefined): string | undefined {
  const name = setting.replace(/^~(?=[/\\])/, homedir()) || "evb";
  // A relative entry of PATH would let the folder that happens to be open supply the program.
  const usual = [...(process.env.PATH ?? "").split(path.delimiter).filter(path.isAbsolute), path.join(homedir(), "go", "bin")];
  const folders = path.basename(name) === name ? usual : [folder ?? homedir()];
  const endings = process.platform === "win32" ? [".exe", ""] : [""];
  return folders.flatMap((dir) => endings.map((ending) => path.resolve(dir, name + ending))).find(isProgram);
}

function isProgram(file: string): boolean {
  try {
    accessSync(file, constants.X_OK);
    return statSync(file).isFile();
  } catch {
    return false;
  }
}
