import { accessSync, constants, statSync } from "node:fs";
import { homedir } from "node:os";
import * as path from "node:path";

const program = process.platform === "win32" ? "kindred-lsp.exe" : "kindred-lsp";

/** Returns the server's absolute path, or throws an error that says what to do about it. */
export function locateServer(setting: string, env: NodeJS.ProcessEnv): string {
  if (setting !== "") {
    const file = setting.replace(/^~(?=[/\\])/, () => homedir());
    // The server runs in the workspace, which must not get to supply the program.
    if (!path.isAbsolute(file)) {
      throw new Error(`kindred.server.path must be an absolute path, not "${setting}".`);
    }
    if (!isProgram(file)) {
      throw new Error(`kindred.server.path names "${setting}", which is not a program.`);
    }
    return file;
  }
  // An editor started from the desktop often lacks the shell's PATH, so look where go install writes too.
  const goPath = env.GOPATH?.split(path.delimiter)[0] ?? path.join(homedir(), "go");
  const found = [...(env.PATH ?? "").split(path.delimiter), env.GOBIN ?? "", path.join(goPath, "bin")]
    .filter((folder) => path.isAbsolute(folder))
    .map((folder) => path.join(folder, program))
    .find(isProgram);
  if (found === undefined) {
    throw new Error('kindred-lsp was not found. Run "go install ./..." in a clone of Kindred, or set kindred.server.path.');
  }
  return found;
}

function isProgram(file: string): boolean {
  try {
    accessSync(file, constants.X_OK);
    return statSync(file).isFile();
  } catch {
    return false;
  }
}
