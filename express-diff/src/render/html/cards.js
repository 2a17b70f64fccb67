// The card of one change.
const NAMES_SHOWN = 12;

/** @param {number} count */
const number = (count) => count.toLocaleString("en");

/** @type {(line: Line, markTag: "del" | "ins") => HTMLElement} */
function codeLine({ pieces }, markTag) {
  const nodes = pieces.map((text, at) => (at % 2 ? element(markTag, "", text) : text));
  return element("span", pieces.length > 1 ? "line marked" : "line", nodes, "\n");
}

/**
 * The old or the new text. A run of lines far from any difference is a button that shows them.
 * @type {(lines: Line[], className: string, markTag: "del" | "ins") => HTMLElement}
 */
function block(lines, className, markTag) {
  /** @type {Line[][]} */
  const runs = [];
  for (const line of lines) {
    const last = runs.at(-1);
    if (last && last[0].folded === line.folded) last.push(line);
    else runs.push([line]);
  }
  return element("pre", className, runs.flatMap((run) => {
    const build = () => run.map((line) => codeLine(line, markTag));
    if (!run[0].folded) return build();
    const button = element("button", "fold", `… ${number(run.length)} unchanged lines`);
    button.onclick = () => button.replaceWith(...build());
    return [button];
  }));
}

/** @type {(label: string, all: string[]) => HTMLElement} */
function names(label, all) {
  const links = all.flatMap((name, at) => {
    const link = element("a", "", name);
    link.href = "#" + new URLSearchParams({ q: name, exact: "on" });
    return at ? [", ", link] : [link];
  });
  if (all.length <= NAMES_SHOWN) return element("p", "names", `${label}: `, links);
  return element("details", "names", element("summary", "", `${label}: ${all.length}`), links);
}

/** @param {Match} match */
function card({ change, heir }) {
  const heading = element(
    "h2", "",
    element("span", `code ${change.action}`, `${change.subject}-${change.action}`),
    element("span", "item", change.item),
    change.breaks.map((tag) => element("span", `tag ${tag}`, tag)),
    heir ? element("span", "heir", `inherited by ${heir}`) : [],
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
