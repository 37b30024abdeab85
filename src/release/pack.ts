// Makes an npm tarball with the `hin` command and the library.
// `deno pack` alone widens exact versions and leaves out some assets, so it gives only the types.
import { walkSync } from "@std/fs/walk";
import { join } from "@std/path/join";
import manifest from "../../deno.json" with { type: "json" };
import launcher from "./launcher.cjs" with { type: "text" };
import { ROOT, runOrExit } from "./shell.ts";

const DENO_VERSION = "2.9.6";
const imports: Record<string, string> = manifest.imports;
const deno = Deno.execPath();
const staging = Deno.makeTempDirSync({ prefix: "hin-pack-" });
const folder = join(staging, "package");
addEventListener("unload", () => Deno.removeSync(staging, { recursive: true }));

await runOrExit([deno, "pack", "--allow-dirty", "--output", join(staging, "types.tgz")]);
await runOrExit(["tar", "-xzf", "types.tgz"], staging);
for (const { path } of [...walkSync(folder, { includeDirs: false })]) {
  if (!path.endsWith(".d.ts") || path.endsWith("std.d.ts")) Deno.removeSync(path);
}

const external = Object.keys(imports).map((name) => `--external=${name}`);
await runOrExit([
  deno,
  "bundle",
  "--code-splitting",
  ...external,
  "--outdir",
  folder,
  "cli.ts",
  "mod.ts",
]);
const dependencies = useNpmNames();

for (const name of ["README.md", "LICENSE"]) {
  Deno.copyFileSync(join(ROOT, name), join(folder, name));
}
Deno.writeTextFileSync(join(folder, "hin.cjs"), launcher, { mode: 0o755 });
const { name, version, license } = manifest;
const packageJson = {
  name,
  version,
  license,
  description: "Literate programming for Lisp that is nested by indentation",
  type: "module",
  bin: { hin: "hin.cjs" },
  exports: { ".": { types: "./mod.d.ts", default: "./mod.js" } },
  dependencies: { ...dependencies, deno: DENO_VERSION },
};
Deno.writeTextFileSync(join(folder, "package.json"), JSON.stringify(packageJson, null, 2) + "\n");

const tarball = `hin-hin-${version}.tgz`;
await runOrExit(["tar", "-czf", tarball, "package"], staging);
Deno.copyFileSync(join(staging, tarball), join(ROOT, tarball));
console.log(tarball);

/** Replaces the import map's names in the bundle, and returns the packages that they stand for. */
function useNpmNames(): Record<string, string> {
  const used: Record<string, string> = {};
  for (const { path } of walkSync(folder, { exts: [".js"] })) {
    const code = Deno.readTextFileSync(path);
    const rewritten = code.replace(/(?<=from "|import "|import\(")[^"]+/g, (specifier) => {
      const [, name, version, inside] = /^npm:(.[^@]*)@([^/]+)(.*)/.exec(imports[specifier]) ?? [];
      if (!name) return specifier;
      used[name] = version;
      return name + inside;
    });
    Deno.writeTextFileSync(path, rewritten);
  }
  return used;
}
