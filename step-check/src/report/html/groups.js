// The findings in groups: a part at a time on the screen, and all at once on paper.
const GROUPS_PER_BATCH = 100;
const FINDINGS_PER_BATCH = 20;
const FINDINGS_OPEN_AT_FIRST = 20;

/** @param {Finding[]} members */
const filesIn = (members) => new Set(members.map((finding) => finding.file)).size;

/** @param {Finding} first */
const sectionTag = ({ rule, section }) => element("span", `tag ${rule.severity}`, page.sections[section]);

/** @param {Finding} first */
function aboutRule({ rule: { text, flag } }) {
  const about = element("div", "about");
  if (text) about.append(element("details", "", element("summary", "", "The rule in EXPRESS"), element("pre", "", text)));
  if (flag) about.append(element("p", "", element("code", "", flag), " silences it."));
  return about;
}

/** @type {Record<string, Grouping>} */
const groupings = {
  rule: {
    key: ({ rule, section }) => `${section} ${rule.code} ${rule.severity} ${rule.name.toLowerCase()}`,
    name: ({ rule }) => rule.name,
    details: (members) => [
      sectionTag(members[0]),
      hasManyFiles ? element("span", "dim spread", `in ${counted(filesIn(members), "file")}`) : "",
    ],
    about: aboutRule,
  },
  owner: {
    key: ({ owner }) => owner,
    name: ({ owner }) => (owner ? ownerName(owner) : "No product"),
    details: ([{ owner, file }]) => [
      element("code", "dim", owner?.global_id ?? owner?.id ?? ""),
      element("span", "dim", owner && hasManyFiles ? file.label : ""),
    ],
  },
  file: { key: ({ file }) => file, name: ({ file }) => file.label, details: ([first]) => [sectionTag(first)] },
};
const chosenGrouping = () => groupings[fields.group.value || "rule"];

/**
 * The groups that pass the filters, in order.
 * @type {Finding[][]}
 */
let groups = [];

/**
 * Groups `found`, and sorts the groups as the reader has chosen. Ties are left with the worst first.
 * @param {Finding[]} found
 */
function ranked(found) {
  const { key, name } = chosenGrouping();
  const rows = [...groupsOf(found, key).values()].map((members) => (
    { members, name: name(members[0]), files: filesIn(members), ...tallyOf(members[0].file, members) }));
  if (chosenGrouping() === groupings.file) rows.sort(worstFileFirst);
  else rows.sort((a, b) => a.worst - b.worst || b.errors - a.errors || b.warnings - a.warnings);
  if (fields.sort.value === "count") rows.sort((a, b) => b.members.length - a.members.length);
  if (fields.sort.value === "files") rows.sort((a, b) => b.files - a.files);
  if (fields.sort.value === "name") rows.sort((a, b) => compareNames(a.name, b.name));
  return rows.map((row) => row.members);
}

/** @param {Finding[]} members */
function emptyGroup(members) {
  const { name, details } = chosenGrouping();
  const title = element("span", "title", element("span", "item", name(members[0])), details(members));
  const total = element("span", `total ${toneOf(members)}`, number(members.length));
  return element("details", "group", element("summary", "", title, total));
}

/** @type {(node: HTMLElement, members: Finding[], list: HTMLElement) => void} */
function addCards(node, members, list) {
  node.append(element("div", "", chosenGrouping().about?.(members[0]) ?? "", list));
}

/**
 * Builds the first cards of a group, when it is first open.
 * @type {(node: HTMLDetailsElement, members: Finding[]) => void}
 */
function fillGroup(node, members) {
  if (!node.open || node.childElementCount > 1) return;
  const list = element("div", "findings");
  showInBatches(list, members, FINDINGS_PER_BATCH, (finding) => {
    const built = card(finding);
    cards.set(finding, built);
    return built;
  });
  addCards(node, members, list);
}

/** @param {Finding[]} found */
function drawGroups(found) {
  groups = ranked(found);
  cards.clear();
  showOnScroll(byId("groups"), groups, GROUPS_PER_BATCH, (members, at) => {
    const node = emptyGroup(members);
    node.open = at === 0 || found.length <= FINDINGS_OPEN_AT_FIRST;
    node.addEventListener("toggle", () => fillGroup(node, members));
    fillGroup(node, members);
    return node;
  });
  if (!found.length) byId("groups").prepend(element("p", "dim", "No finding matches."));
}

/**
 * The child of `list` at `position`, once the button that ends the list has built that many.
 * @type {(list: Element, position: number) => Element}
 */
function builtChild(list, position) {
  const more = /** @type {HTMLButtonElement} */ (list.lastElementChild);
  while (list.childElementCount - 1 <= position) more.click();
  return list.children[position];
}

/**
 * Builds the card of `finding` and opens its group, unless the filters leave it out.
 * @param {Finding} finding
 */
function reveal(finding) {
  const position = groups.findIndex((members) => members.includes(finding));
  if (position < 0) return;
  const node = /** @type {HTMLDetailsElement} */ (builtChild(byId("groups"), position));
  node.open = true;
  fillGroup(node, groups[position]);
  builtChild(node.getElementsByClassName("findings")[0], groups[position].indexOf(finding));
}

/** Every group with every card, and nothing folded. */
function unfoldedGroups() {
  const all = element("div", "");
  for (const members of groups) {
    const node = all.appendChild(emptyGroup(members));
    addCards(node, members, element("div", "findings", members.map(card)));
  }
  all.querySelectorAll("details").forEach((details) => (details.open = true));
  return all;
}
