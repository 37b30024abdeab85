import { assertEquals } from "@std/assert";
import createParser from "markdown-it";
import { weave } from "../../mod.ts";

const fencesIn = (markdown) =>
  createParser({ html: true }).parse(markdown, {}).filter(({ type }) => type === "fence").map((
    { content },
  ) => content);

Deno.test("prose stays as written, and code goes in fences", async () => {
  assertEquals(
    await weave(
      "; hin: lisp=chez\n.\n\n# A  *b*\n\n<i>c</i>  \nd\n\n.\n\nf\n  <<g>>\n\n<<g>>=\n1\n<<file: x.sh>>=\nls",
    ),
    "# A  *b*\n\n<i>c</i>  \nd\n\n```scheme\nf\n  <<g>>\n```\n\n```scheme\n<<g>>=\n1\n```\n\n```sh\n<<file: x.sh>>=\nls\n```\n",
  );
});

Deno.test("nothing breaks out of a fence, or swallows one", async () => {
  const code = 'f\n  "\n```\n`````\n~~~"\n';
  for (const prose of ["Text", "```\nopen", "~~~~", "<!-- open", "<pre>", "- item\n  ```"]) {
    assertEquals(fencesIn(await weave(`.\n${prose}\n.\n${code}`)).at(-1), code, prose);
  }
});

Deno.test("links to documents lead to their pages, but not in code", async () => {
  const kept =
    "`[a](b.hin)` [w](https://example.org/b.hin)\n\n    [a](b.hin)\n\n```\n[a](b.hin)\n```\n";
  assertEquals(
    await weave(`.\n[b.hin](b.hin#c) [d](<e f.HIN> "t") [r]\n\n[r]: ../g.hin\n\n${kept}`),
    `[b.hin](b.md#c) [d](<e f.md> "t") [r]\n\n[r]: ../g.md\n\n${kept}`,
  );
});
