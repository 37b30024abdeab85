import { assertEquals, assertMatch } from "@std/assert";
import { copy } from "@std/fs/copy";
import { dirname } from "@std/path/dirname";
import { join } from "@std/path/join";
import manifest from "../../deno.json" with { type: "json" };
import { eventually, Folder, ROOT } from "../support/folder.ts";
import { testWith } from "../support/needs.ts";

const DENO = Deno.execPath();

/** Runs a task in a copy of the checkout, keeps the files named `keep`, and deletes the copy. */
async function inCheckout(folder, task, { env, keep = [] }) {
  using checkout = new Folder();
  for (const name of [...manifest.publish.include, "deno.lock"]) {
    await copy(join(ROOT, name), checkout.at(name));
  }
  const { code, stderr } = await checkout.spawn([DENO, "task", task], { env }).done;
  assertEquals(code, 0, stderr);
  for (const name of keep) await copy(checkout.at(name), folder.at(name));
}

/** Uses every command, and with them every asset. */
async function assertWhole(command, env = {}) {
  using folder = new Folder({
    "package.json": { name: "bystander", dependencies: { "no-such-package": "1" } },
    "a.hin": ".\n$x$\n```js\nlet a\n```\n.\n+ 1\n  2 ; => 3",
    "b.w": 'process p\n  outputs "made"\n  # { touch made }',
    "c.scm": "(display (+ 1 2))",
  });
  const start = (args, stdin, keepsInputOpen) =>
    folder.spawn([...command, ...args.split(" ")], { env, stdin, keepsInputOpen });
  const succeeds = async (args, stdin) => {
    const { code, stdout, stderr } = await start(args, stdin).done;
    assertEquals(code, 0, `${args}: ${stderr}`);
    return stdout;
  };
  assertEquals(await succeeds("--version"), `hin ${manifest.version}\n`);
  await succeeds("tangle --source-map");
  assertMatch(
    await succeeds("weave a.hin --html --stdout"),
    /--paper[^]*<math[^]*hljs-keyword">[^]*hinSearchIndex/,
  );
  assertEquals(await succeeds("test a.hin --lisp nbb"), "1 passed, 0 failed\n");
  assertEquals(await succeeds("run c.scm --lisp lips"), "3");
  assertEquals(await succeeds("repl --lisp nbb", "inc\n  1\n"), "2\n");
  assertEquals(await succeeds("convert c.scm --to wisp"), "display : + 1 2\n");
  assertMatch(await succeeds("lisps"), /embedded/);
  await succeeds("make b.w");
  assertEquals(folder.list(".").filter((name) => !name.includes(".hin/")), [
    ...["a.hin", "b.w", "build/a.clj", "build/a.clj.map", "c.scm", "made", "package.json"],
  ]);
  const request = '{"jsonrpc":"2.0","id":1,"method":"initialize","params":{"capabilities":{}}}';
  await using lsp = start("lsp", `Content-Length: ${request.length}\r\n\r\n${request}`, true);
  await eventually(() => lsp.stdout.includes("hoverProvider"));

  await using watch = start("watch --serve --port 0");
  await eventually(() => folder.has("build/a.html"));
  assertMatch(await (await fetch(/http:\S+/.exec(watch.stderr)[0])).text(), /WebSocket/);
}

Deno.test("deno task install gives a command that outlives the checkout", async () => {
  using home = new Folder();
  await inCheckout(home, "install", { env: { DENO_INSTALL_ROOT: home.path } });
  await assertWhole([home.at("bin/hin")], { PATH: `${dirname(DENO)}:${Deno.env.get("PATH")}` });
});

testWith(
  ["npm", "tar"],
  "deno task pack gives an npm package with the command and the library",
  async () => {
    const tarball = `hin-hin-${manifest.version}.tgz`;
    using home = new Folder({
      "package.json": {},
      "node.mjs": `import { translate, weave } from "@hin/hin";
      console.log(translate("f\\n  1"), (await weave(".\\n$x$", { html: true })).includes("<math"));`,
      "deno.ts": `import { run, type RunResult } from "@hin/hin";
      const result: RunResult = await run("display\\n  7", { lisp: "lips" });
      console.log(result.stdout);`,
    });
    await inCheckout(home, "pack", { keep: [tarball] });
    const installed = await home.spawn(["npm", "install", "--prefer-offline", `./${tarball}`]).done;
    assertEquals(installed.code, 0, installed.stderr);
    await assertWhole([home.at("node_modules/.bin/hin")]);
    assertEquals((await home.spawn(["node", "node.mjs"]).done).stdout, "(f\n  1)\n true\n");
    assertEquals(await home.spawn([DENO, "run", "-A", "--quiet", "--check", "deno.ts"]).done, {
      code: 0,
      stdout: "7\n",
      stderr: "",
    });
  },
);

Deno.test("the package works when its modules come over HTTP", async () => {
  const types = { ts: "application/typescript", json: "application/json", js: "text/javascript" };
  await using server = Deno.serve(
    { hostname: "127.0.0.1", port: 0, onListen() {} },
    async ({ url }) => {
      const { pathname } = new URL(url);
      const headers = { "content-type": types[pathname.split(".").at(-1)] ?? "text/plain" };
      return new Response(await Deno.readFile(join(ROOT, pathname.replace(/^\/[^/]+/, ""))), {
        headers,
      });
    },
  );
  // A registry replaces the import map's names when it publishes.
  using home = new Folder({ "map.json": { imports: manifest.imports } });
  const url = `http://127.0.0.1:${server.addr.port}/${crypto.randomUUID()}/cli.ts`;
  const flags = [
    "-A",
    "--quiet",
    "--no-config",
    "--node-modules-dir=none",
    "--import-map",
    home.at("map.json"),
  ];
  await assertWhole([DENO, "run", ...flags, url], { DENO_NO_PACKAGE_JSON: "1" });
});
