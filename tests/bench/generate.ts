// One literate program of any size, in each tool's format. A section is 22 lines of `.hin`.

const prose = (n) =>
  `## Part ${n}\n\nThis part counts *n* down in steps of ${n}; see \`part-${n}\`.\n` +
  "Each call comes nearer to zero, where it stops.";

const hindent = (n) =>
  `; part ${n}
defn
  part-${n}
  [n]
  if
    < n 1
      .
    "zero; at last" ; the end
    str
      + n ${n}
        .
      part-${n}
        - n ${n}
          .`;

const lisp = (n) =>
  `; part ${n}
(defn
  part-${n}
  [n]
  (if
    (< n 1
      )
    "zero; at last" ; the end
    (str
      (+ n ${n}
        )
      (part-${n}
        (- n ${n}
          )))))`;

/** Ten lines. */
const wisp = (n) =>
  `;; part ${n}
define : part-${n} n
  . "Count N down; at last, say so."
  let : : next {n - ${n}}
    if : < n 1
      . 'zero ; the end
      cons (+ n ${n})
        part-${n} next
display : part-${n} 3
`;

const SECTIONS = {
  hin: (n) => `.\n${prose(n)}\n.\n\n${hindent(n)}\n\n`,
  nw: (n) => `@\n${prose(n)}\n\n<<*>>=\n${lisp(n)}\n\n`,
  md: (n) => `${prose(n)}\n\n\`\`\`clojure\n${lisp(n)}\n\`\`\`\n\n`,
  org: (n) => `${prose(n)}\n\n#+begin_src clojure :tangle org.clj\n${lisp(n)}\n#+end_src\n\n`,
  w: (n) => wisp(n) + "\n",
};

export function repeated(count, part) {
  return Array.from({ length: count }, (_, index) => part(index)).join("");
}

export function program(format, sections) {
  return repeated(sections, SECTIONS[format]);
}

/** Documents of about 200 lines, twenty to a folder. */
export function project(documents) {
  const text = program("hin", 9);
  return Object.fromEntries(
    Array.from(
      { length: documents },
      (_, n) => [`part-${Math.floor(n / 20)}/${n}.hin`, `${text}; ${n}\n`],
    ),
  );
}
