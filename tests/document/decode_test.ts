import { assertEquals, assertThrows } from "@std/assert";
import { decode } from "../../src/document/decode.ts";
import { HinError } from "../../src/document/problem.ts";

const TEXT = '.\nCafé\n.\nf\n  "é"\n';
const utf8 = (text) => new TextEncoder().encode(text);
const utf16 = (text, littleEndian) => {
  const view = new DataView(new ArrayBuffer(text.length * 2));
  for (let i = 0; i < text.length; i++) view.setUint16(i * 2, text.charCodeAt(i), littleEndian);
  return new Uint8Array(view.buffer);
};

Deno.test("encodings and line ends all read alike", () => {
  for (const end of ["\n", "\r\n", "\r"]) {
    const text = TEXT.replaceAll("\n", end);
    const marked = "\ufeff" + text;
    for (
      const bytes of [
        utf8(text),
        utf8(text.trimEnd()),
        utf8(marked),
        utf16(marked, true),
        utf16(marked, false),
      ]
    ) {
      assertEquals(decode("a.hin", bytes), { source: { path: "a.hin", text: TEXT }, problems: [] });
    }
  }
});

Deno.test("invalid UTF-8 is Windows-1252, with a warning at its first odd byte", () => {
  const { source, problems } = decode("a.hin", Uint8Array.of(102, 10, 34, 0xe9, 0x80, 34));
  assertEquals(source.text, 'f\n"é€"\n');
  assertEquals(problems.map(({ severity, line, column }) => [severity, line, column]), [[
    "warning",
    2,
    2,
  ]]);
});

Deno.test("a binary file is refused", () => {
  assertThrows(
    () => decode("a.hin", Uint8Array.of(137, 80, 0, 0)),
    HinError,
    "a.hin: error: this is a binary",
  );
});
