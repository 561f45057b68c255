// Packs the extension, with the server inside. Usage: node build.mjs [PYTHON [OUTPUT.vsix]]
import { execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import process from "node:process";
import { createVSIX } from "@vscode/vsce";
import { build } from "esbuild";

const here = import.meta.dirname;
const root = path.resolve(here, "../..");
const python = process.argv[2] ?? findPython();
const output = path.resolve(process.argv[3] ?? path.join(root, "dist/fourfold.vsix"));
const wheelCache = path.join(process.env.EDITORS_CACHE ?? path.join(root, ".cache"), "wheels");
const stage = fs.mkdtempSync(path.join(os.tmpdir(), "fourfold-vsix-"));

function findPython() {
  const isSuitable = (name) => spawnSync(name, ["-c", "import pip, tomllib"]).status === 0;
  const found = ["python3", "python", "py"].find(isSuitable);
  if (!found) throw new Error("The build needs Python 3.11 or later, with pip. Name it: npm run package -- PYTHON");
  return found;
}

/**
 * VS Code shows a picture on an extension's page only from an https address. Without one, the page
 * goes without its pictures, and the tour shows them.
 */
function readme() {
  const text = fs.readFileSync(path.join(here, "README.md"), "utf8");
  const address = process.env.FOURFOLD_IMAGES_URL?.replace(/\/$/, "");
  return text.replace(/^(!\[.*\])\(.*\/(.*)\)(\r?\n)+/gm, (_, label, name) =>
    address ? `${label}(${address}/${name})\n\n` : "",
  );
}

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
  const bundling = [path.join(here, "python/bundle.py"), path.join(stage, "bundled"), wheelCache];
  const version = execFileSync(python, bundling, { encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] }).trim();

  for (const name of ["icons", "languages", "schemas", "snippets", "syntaxes", "../../LICENSE"]) {
    fs.cpSync(path.join(here, name), path.join(stage, path.basename(name)), { recursive: true });
  }
  fs.writeFileSync(path.join(stage, "README.md"), readme());
  const manifest = JSON.parse(fs.readFileSync(path.join(here, "package.json"), "utf8"));
  for (const { media } of manifest.contributes.walkthroughs.flatMap(({ steps }) => steps)) {
    fs.cpSync(path.join(root, "docs", media.image), path.join(stage, media.image));
  }
  const files = fs.readdirSync(stage);
  fs.writeFileSync(path.join(stage, "package.json"), JSON.stringify({ ...manifest, version, files }, null, 2));

  fs.mkdirSync(path.dirname(output), { recursive: true });
  await createVSIX({ cwd: stage, packagePath: output, dependencies: false, allowMissingRepository: true });
} finally {
  fs.rmSync(stage, { recursive: true, force: true });
}
