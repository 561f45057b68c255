// Packs the extension, with the server inside. Usage: node build.mjs PYTHON OUTPUT.vsix
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import process from "node:process";
import { createVSIX } from "@vscode/vsce";
import { build } from "esbuild";

const here = import.meta.dirname;
const [python, output] = process.argv.slice(2).map((argument) => path.resolve(argument));
const stage = fs.mkdtempSync(path.join(os.tmpdir(), "fourfold-vsix-"));

/** The licences of the npm packages whose code ended up in the bundle. */
function notices(inputs) {
  const folders = inputs.flatMap((input) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0] ?? []);
  return [...new Set(folders)].sort().flatMap((folder) =>
    fs
      .readdirSync(path.resolve(here, folder))
      .filter((name) => /^licen[cs]e/i.test(name))
      .map((name) => `${path.basename(folder)}\n\n${fs.readFileSync(path.resolve(here, folder, name), "utf8")}`),
  );
}

try {
  const { metafile } = await build({
    absWorkingDir: here,
    entryPoints: ["src/extension.ts"],
    outfile: path.join(stage, "dist/extension.cjs"),
    bundle: true,
    minify: true,
    platform: "node",
    target: "node20",
    external: ["vscode"],
    metafile: true,
  });
  fs.writeFileSync(path.join(stage, "dist/NOTICES.txt"), notices(Object.keys(metafile.inputs)).join("\n\n"));
  const version = execFileSync(python, [path.join(here, "python/bundle.py"), path.join(stage, "bundled")], {
    encoding: "utf8",
  }).trim();

  const folders = ["languages", "schemas", "snippets", "syntaxes"];
  for (const name of [...folders, "README.md", "../../LICENSE"]) {
    fs.cpSync(path.join(here, name), path.join(stage, path.basename(name)), { recursive: true });
  }
  const manifest = JSON.parse(fs.readFileSync(path.join(here, "package.json"), "utf8"));
  const files = [...folders, "dist", "bundled", "README.md", "LICENSE"];
  fs.writeFileSync(path.join(stage, "package.json"), JSON.stringify({ ...manifest, version, files }, null, 2));

  fs.mkdirSync(path.dirname(output), { recursive: true });
  await createVSIX({ cwd: stage, packagePath: output, dependencies: false, allowMissingRepository: true });
} finally {
  fs.rmSync(stage, { recursive: true, force: true });
}
