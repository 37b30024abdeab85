import chez from "./drivers/chez.ss" with { type: "text" };
import chicken from "./drivers/chicken.scm" with { type: "text" };
import clojure from "./drivers/clojure.clj" with { type: "text" };
import guile from "./drivers/guile.scm" with { type: "text" };
import lips from "./drivers/lips.js" with { type: "text" };
import nbb from "./drivers/nbb.cljs" with { type: "text" };
import racket from "./drivers/racket.rkt" with { type: "text" };
import sbcl from "./drivers/sbcl.lisp" with { type: "text" };

/** How to find and start one Lisp. Its family is in `document/families.ts`. */
export interface Implementation {
  title: string;
  /** The names it may have on the `PATH`. An embedded Lisp, which Deno runs, has none. */
  commands?: readonly string[];
  /** `{driver}` stands for the driver's path. The program's arguments follow. */
  args: readonly string[];
  driver: { name: string; text: string };
  /** The packages that provide it. */
  packages?: { apt?: string; brew: string };
}

const DENO_RUN = ["run", "-A", "--quiet", "--no-config", "--no-lock", "--node-modules-dir=none"];

export const IMPLEMENTATIONS: Readonly<Record<string, Implementation>> = {
  clojure: {
    title: "Clojure",
    commands: ["clojure"],
    args: ["{driver}"],
    driver: { name: "driver.clj", text: clojure },
    packages: { apt: "clojure", brew: "clojure/tools/clojure" },
  },
  bb: {
    title: "Babashka",
    commands: ["bb"],
    args: ["{driver}"],
    driver: { name: "driver.clj", text: clojure },
    packages: { brew: "borkdude/brew/babashka" },
  },
  nbb: {
    title: "nbb (ClojureScript)",
    args: [...DENO_RUN, "npm:nbb@1.6.214", "{driver}"],
    driver: { name: "driver.cljs", text: nbb },
  },
  chez: {
    title: "Chez Scheme",
    commands: ["chezscheme", "chez", "scheme"],
    args: ["--script", "{driver}"],
    driver: { name: "driver.ss", text: chez },
    packages: { apt: "chezscheme", brew: "chezscheme" },
  },
  guile: {
    title: "Guile",
    commands: ["guile", "guile-3.0", "guile3.0"],
    args: ["--no-auto-compile", "-s", "{driver}"],
    driver: { name: "driver.scm", text: guile },
    packages: { apt: "guile-3.0", brew: "guile" },
  },
  chicken: {
    title: "CHICKEN",
    commands: ["chicken-csi", "csi"],
    args: ["-script", "{driver}"],
    driver: { name: "driver.scm", text: chicken },
    packages: { apt: "chicken-bin", brew: "chicken" },
  },
  racket: {
    title: "Racket",
    commands: ["racket"],
    args: ["-u", "{driver}"],
    driver: { name: "driver.rkt", text: racket },
    packages: { apt: "racket", brew: "minimal-racket" },
  },
  lips: {
    title: "LIPS",
    args: [...DENO_RUN, "{driver}"],
    driver: { name: "driver.mjs", text: lips },
  },
  sbcl: {
    title: "SBCL",
    commands: ["sbcl"],
    // As a runtime option, --script would make an exhausted stack fatal.
    args: ["--noinform", "--disable-ldb", "--end-runtime-options", "--script", "{driver}"],
    driver: { name: "driver.lisp", text: sbcl },
    packages: { apt: "sbcl", brew: "sbcl" },
  },
};
