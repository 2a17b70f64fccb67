const BATCH = 100;
const NAMES_SHOWN = 12;

function block(lines, className, markTag) {
  const pieces = (line) => line.map((text, at) => (at % 2 ? element(markTag, "", text) : text));
  return element("pre", className, lines.flatMap((line) => [...pieces(line), "\n"]));
}

function names(label, all) {
  const links = all.flatMap((name, at) => {
    const link = element("a", "", name);
    link.href = "#" + new URLSearchParams({ q: name });
    return at ? [", ", link] : [link];
  });
  if (all.length <= NAMES_SHOWN) return element("p", "names", `${label}: `, links);
  return element("details", "names", element("summary", "", `${label}: ${all.length}`), links);
}

function card(change) {
  const heading = element(
    "h2", "",
    element("span", `code ${change.action}`, `${change.subject}-${change.action}`),
    element("span", "item", change.item),
    change.breaks.map((tag) => element("span", `tag ${tag}`, tag)),
    element("span", "places", change.places.join(" → ")),
  );
  const node = element("article", "", heading, element("p", "", change.message));
  if (change.impact) node.append(element("p", "impact", change.impact));
  if (change.handling) node.append(element("p", "names", change.handling));
  if (change.subtypes.length) node.append(names("Also in subtypes", change.subtypes));
  if (change.via.length) node.append(names("Depends on", change.via));
  const [before, after] = change.texts;
  const texts = [];
  if (before.length) texts.push(block(before, "old", "del"));
  if (after.length) texts.push(block(after, "new", "ins"));
  if (texts.length) node.append(element("div", "texts", texts));
  return node;
}

const facets = {
  breaks: (change) => (change.breaks.length ? change.breaks : ["nothing"]),
  subject: (change) => [change.subject],
  action: (change) => [change.action],
};

function searchText(change) {
  const code = change.texts.flat().map((line) => line.join(""));
  const head = [`${change.subject}-${change.action}`, change.item, change.message];
  return head.concat(change.subtypes, change.via, code).join("\n").toLowerCase();
}

function filter() {
  const words = searchWords();
  const chosen = Object.keys(facets).filter((name) => fields[name].value);
  const found = page.changes.filter((change) =>
    chosen.every((name) => facets[name](change).includes(fields[name].value))
    && !(fields.direct.checked && change.indirect)
    && !(fields.touches.checked && !change.impact)
    && words.every((word) => (change.text ??= searchText(change)).includes(word)));
  // What is called so comes before what only mentions it.
  const isNamed = (change) => words.every((word) => change.item.toLowerCase().includes(word));
  const matches = found.filter(isNamed).concat(found.filter((change) => !isNamed(change)));
  byId("count").textContent = `${matches.length} of ${page.changes.length}`;
  showOnScroll(byId("changes"), matches, BATCH, card);
}

document.title = byId("title").textContent = page.title;
byId("summary").append(...[page.headline, ...page.notes].map((text) => element("p", "", text)));
byId("measured").hidden = !page.measured;
for (const [name, values] of Object.entries(facets)) {
  const counts = new Map();
  page.changes.flatMap(values).forEach((value) => counts.set(value, (counts.get(value) ?? 0) + 1));
  for (const value of [...counts.keys()].sort()) {
    fields[name].append(new Option(`${value} (${counts.get(value)})`, value));
  }
}
watchFilters(filter);
