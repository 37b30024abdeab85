import type { Reading } from "./reading.ts";
import { quote } from "./strings.ts";

const PLACEHOLDER =
  /\{\{([^\s\d{}()[\]"'`,;:#|\\.][^\s{}()[\]"'`,;:#|\\]*)(?:(::?)([^\s{}"\\]+))?\}\}/g;

/**
 * Prints `# bash { text {{x:tag}} }` as `(code-snippet "bash" " text " (list x ":" "tag") " ")`,
 * which the workflow prelude gives a meaning.
 */
export function printSnippet({ text, printer }: Reading, start: number, end: number): void {
  const brace = text.indexOf("{", start);
  const body = text.slice(brace + 1, end - 1);
  printer.open("(", start);
  printer.write(`code-snippet ${quote(text.slice(start + 1, brace).trim())}`, start);
  let at = 0;
  for (const match of body.matchAll(PLACEHOLDER)) {
    const [whole, name, colons, tag] = match;
    printer.write(quote(body.slice(at, match.index)), brace + 1 + at);
    const selector = colons ? ` ${quote(colons)} ${quote(tag)}` : "";
    printer.write(`(list ${name}${selector})`, brace + 1 + match.index);
    at = match.index + whole.length;
  }
  printer.write(quote(body.slice(at)), brace + 1 + at);
  printer.close();
}
