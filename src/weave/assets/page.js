(() => {
  // On a phone the panels stand above the text, so they start folded.
  if (!matchMedia("(min-width: 66rem)").matches) {
    for (const panel of document.querySelectorAll("header details")) panel.open = false;
  }

  // A line that a link leads to must not be hidden behind its block's Lisp.
  addEventListener("hashchange", () => {
    const line = document.querySelector(".source :target");
    const toggle = line?.closest("figure").querySelector(":checked");
    if (!toggle) return;
    toggle.checked = false;
    line.scrollIntoView();
  });

  // A click on a line's number links to that line.
  addEventListener("click", ({ target, offsetX }) => {
    if (!target.matches(".source code > span")) return;
    if (offsetX < parseFloat(getComputedStyle(target).paddingLeft)) location.hash = target.id;
  });

  const form = document.querySelector("header [role=search]");
  if (!form) return;
  const [input, list] = form.children;
  const indexUrl = new URL(form.dataset.index, location.href);
  let loading;
  form.hidden = false;

  const element = (tag, properties, ...children) => {
    const made = Object.assign(document.createElement(tag), properties);
    made.append(...children);
    return made;
  };

  const excerpt = (text, word) => {
    const at = text.toLowerCase().indexOf(word);
    if (at < 0) return [text.slice(0, 80)];
    const end = at + word.length;
    const before = (at > 30 ? "\u2026" : "") + text.slice(Math.max(0, at - 30), at);
    return [before, element("mark", {}, text.slice(at, end)), text.slice(end, end + 60)];
  };

  const search = async () => {
    await (loading ??= new Promise((onload) => {
      document.head.append(element("script", { src: indexUrl, onload, onerror: onload }));
    }));
    const words = input.value.toLowerCase().split(/\s+/).filter(Boolean);
    const holdsAll = (...texts) =>
      words.every((word) => texts.join(" ").toLowerCase().includes(word));
    const rows = words.length > 0 ? globalThis.hinSearchIndex ?? [] : [];
    const hits = rows.filter(([, title, heading, text]) => holdsAll(heading || title, text))
      .sort((a, b) => holdsAll(b[2]) - holdsAll(a[2]))
      .slice(0, 20)
      .map(([url, title, heading, text]) => {
        const name = element(
          "b",
          {},
          heading && heading !== title ? `${title} \u203a ${heading}` : title,
        );
        const link = element(
          "a",
          { href: new URL(url, indexUrl) },
          name,
          ...excerpt(text, words[0]),
        );
        return element("li", {}, link);
      });
    if (words.length > 0 && hits.length === 0) hits.push(element("li", {}, "Nothing found"));
    list.replaceChildren(...hits);
  };

  input.addEventListener("input", search);
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    await search();
    list.querySelector("a")?.click();
  });
})();
