import { assertEquals, assertStringIncludes } from "@std/assert";
import { positionOf } from "../../src/document/source.ts";
import { originOf } from "../../src/tangle/tangle.ts";
import { assertProblems, assertReads, tangle } from "../support/lisp.ts";

const filesOf = (text) =>
  Object.fromEntries(tangle(text).files.map(({ name, text }) => [name, text]));

Deno.test("chunks are appended, nested and spliced at the reference's depth", () => {
  assertReads(
    "f\n  <<a>> ; note\n<<a>>=\ng\n  <<b c>>\n<<b c>>=\n1\n.\nProse\n.\n<<a>>=\n2",
    "(f (g 1) 2)",
  );
});

Deno.test("marks in strings and comments, and shifts, are no chunks", () => {
  const text = '"x\n  <<a>>\n<<b>>=\n y"';
  assertReads(`f\n  <<a>>\n  << 1 >>\n<<a>>=\n${text}`, `(f ${text} << 1 >>)`);
  assertReads("f\n  #|\n<<a>>\n|# 1", "(f 1)", { lisp: "scheme" });
});

Deno.test("a file chunk is translated if it is Lisp, and otherwise copied", () => {
  assertEquals(
    filesOf(
      '<<file: ./bin/run.sh>>=\n#!/bin/sh\nif x; then\n\t<<body>>\nfi\n\n<<body>>=\necho "(\n\n  done\n' +
        "<<file: lib/a.scm>>=\n#!/usr/bin/env guile\n!#\nf\n  #\\(\n",
    ),
    {
      "bin/run.sh": '#!/bin/sh\nif x; then\n\techo "(\n\n\t  done\nfi\n',
      "lib/a.scm": "#!/usr/bin/env guile\n!#\n(f\n  #\\()\n",
    },
  );
});

Deno.test("faulty references and paths are errors at their lines", () => {
  const [typo] = assertProblems("f\n  <<stpes>>\n<<steps>>=\n1", [
    "2:3 undefined-chunk",
    "3:1 unused-chunk",
  ]);
  assertEquals(typo.hint, "did you mean <<steps>>?");
  const [cycle] = assertProblems("<<a>>\n<<a>>=\n<<b>>\n<<b>>=\n<<a>>", ["5:1 cyclic-chunk"]);
  assertStringIncludes(cycle.message, "a -> b -> a");
  for (const path of ["../x", "a/../../x", "/etc/x", "C:\\x", "..\\x", ".hin/lock", ""]) {
    assertProblems(`<<file: ${path}>>=\nx`.replace(" >>", ">>"), ["1:1 path-outside"]);
  }
  assertProblems("f\n  1\n<<file: a.clj>>=\ng\n  2", ["3:1 same-output"]);
});

Deno.test("a fault in a chunk is reported once, where it was written", () => {
  assertProblems("f\n  g\n    <<a>>\n  <<a>>\n<<a>>=\nh\n  1]", ["7:4 stray-bracket"]);
});

Deno.test("every line of Lisp knows its source line", () => {
  const { program } = tangle('.\nProse\n.\nf\n  <<a>>\n  3\n<<a>>=\ng\n  "x\ny"\n');
  const places = [0, 1, 2, 3, 4].map((line) => positionOf(originOf(program, line)));
  assertEquals(places.map(({ line, column }) => `${line}:${column}`), [
    "4:1",
    "8:1",
    "9:3",
    "10:1",
    "6:3",
  ]);
});
