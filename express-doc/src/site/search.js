"use strict";
// Search as you type. Names only ever enter the page as text nodes.
{
  const MOST_SHOWN = 50;
  const form = /** @type {HTMLFormElement} */ (document.getElementById("search"));
  const query = /** @type {HTMLInputElement} */ (document.getElementById("query"));
  const results = /** @type {HTMLElement} */ (document.getElementById("results"));
  const count = /** @type {HTMLElement} */ (document.getElementById("count"));

  /** @typedef {{ name: string, kind: string, address: string, key: string }} Entry */
  /** @type {Entry[] | undefined} */
  let entries;
  let isLoading = false;
  let selected = 0;

  // `IfcWall`, `ifc_wall` and `IFCWALL` are all found by the same letters.
  const keyOf = (/** @type {string} */ text) => text.toLowerCase().replaceAll("_", "");

  // The names are a megabyte for a large schema, so they are loaded when they are first wanted.
  const loadNames = () => {
    if (isLoading) return;
    isLoading = true;
    const script = document.createElement("script");
    script.src = `${form.dataset.root}names.js`;
    script.onload = () => {
      entries = schemaNames.map(([name, kind, address]) => ({ name, kind, address, key: keyOf(name) }));
      update();
    };
    document.head.append(script);
  };

  // The whole name first, then declarations before their members, then the short before the long.
  const search = (/** @type {Entry[]} */ all, /** @type {string[]} */ words) => {
    const whole = words.join("");
    const rank = (/** @type {Entry} */ { key }) => {
      if (key === whole) return 0;
      if (!key.includes(".")) return key.startsWith(whole) ? 1 : 2;
      return key.endsWith(`.${whole}`) ? 3 : 4;
    };
    const found = all.filter(({ key }) => words.every((word) => key.includes(word)));
    return found.sort((a, b) => rank(a) - rank(b) || a.key.length - b.key.length);
  };

  const option = (/** @type {Entry} */ entry, /** @type {number} */ position) => {
    const link = document.createElement("a");
    const kind = document.createElement("small");
    kind.textContent = entry.kind;
    link.append(entry.name, kind);
    link.href = `${form.dataset.root}declarations/${entry.address}`;
    link.id = `result-${position}`;
    link.tabIndex = -1;
    link.setAttribute("role", "option");
    return link;
  };

  const select = (/** @type {number} */ position) => {
    const options = results.querySelectorAll("a");
    query.removeAttribute("aria-activedescendant");
    if (options.length === 0) return;
    selected = (position + options.length) % options.length;
    options.forEach((it, at) => it.setAttribute("aria-selected", String(at === selected)));
    query.setAttribute("aria-activedescendant", options[selected].id);
    options[selected].scrollIntoView({ block: "nearest" });
  };

  const show = (/** @type {boolean} */ isShown) => {
    results.hidden = !isShown;
    query.setAttribute("aria-expanded", String(isShown));
  };

  const update = () => {
    const words = keyOf(query.value).split(/\s+/).filter(Boolean);
    if (!entries || words.length === 0) return show(false);
    const found = search(entries, words);
    results.replaceChildren(...found.slice(0, MOST_SHOWN).map(option));
    count.textContent = found.length === 0 ? "No name has those letters" : `${found.length} found`;
    if (found.length === 0 || found.length > MOST_SHOWN) {
      const note = document.createElement("p");
      note.textContent = count.textContent;
      results.append(note);
    }
    show(true);
    select(0);
  };

  form.hidden = false;
  query.addEventListener("focus", () => {
    loadNames();
    update();
  });
  query.addEventListener("input", () => {
    loadNames();
    update();
  });
  query.addEventListener("keydown", (event) => {
    if (event.key === "Escape") show(false);
    if (event.key !== "ArrowDown" && event.key !== "ArrowUp") return;
    event.preventDefault();
    select(selected + (event.key === "ArrowDown" ? 1 : -1));
  });
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    if (!results.hidden) results.querySelectorAll("a")[selected]?.click();
  });
  // A press on a result must not take the focus, or the list would close before the click.
  results.addEventListener("mousedown", (event) => event.preventDefault());
  results.addEventListener("click", () => query.blur());
  query.addEventListener("blur", () => show(false));
  document.addEventListener("keydown", (event) => {
    if (event.key !== "/" || event.target === query || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    query.select();
    query.focus();
  });
}
