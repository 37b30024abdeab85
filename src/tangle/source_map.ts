import { addSegment, GenMapping, setSourceContent, toEncodedMap } from "@jridgewell/gen-mapping";
import { lastPart } from "../document/paths.ts";
import { lineStarts, lineText, positionOf, type Source } from "../document/source.ts";
import { originOf, type TangledFile } from "./tangle.ts";

/** A version 3 source map with one mapping per line. `urlOf` names a source as seen from it. */
export function sourceMapOf(file: TangledFile, urlOf: (source: Source) => string): string {
  const map = new GenMapping({ file: lastPart(file.name) });
  const urls = new Map<Source, string>();
  for (let line = 0; line < lineStarts(file).length - 1; line++) {
    if (lineText(file, line) === "") continue;
    const place = originOf(file, line);
    const position = positionOf(place);
    if (!urls.has(place.source)) urls.set(place.source, urlOf(place.source));
    addSegment(map, line, 0, urls.get(place.source)!, position.line - 1, position.column - 1);
  }
  for (const [source, url] of urls) setSourceContent(map, url, source.text);
  return JSON.stringify(toEncodedMap(map)) + "\n";
}
