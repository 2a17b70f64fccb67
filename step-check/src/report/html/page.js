// The summary, and the findings in groups.
const GROUPS_PER_BATCH = 100;
const FINDINGS_PER_BATCH = 20;
const FINDINGS_OPEN_AT_FIRST = 20;
const hasManyFiles = page.files.length > 1;

const findings = page.files.flatMap((file, filePosition) => {
  file.position = String(filePosition);
  file.owners.forEach((owner) => (owner.file = file));
  for (const finding of file.findings) {
    Object.assign(finding, { file, rule: file.rules[finding.rule], owner: file.owners[finding.owner] });
  }
  return file.findings;
});
const isError = (finding) => finding.rule.severity === "error";
const errorsIn = (some) => some.filter(isError).length;
const toneOf = (some) => (some.some(isError) ? "error" : "warning");
const ownerName = (owner) => (owner.name ? `${owner.entity} '${owner.name}'` : `${owner.entity} ${owner.id}`);

function card(finding) {
  const { file, owner, line } = finding;
  const facts = [
    [[hasManyFiles && file.name, line && `line ${line}`].filter(Boolean).join(", ")],
    owner && ["in ", link(file, owner.id, [], ownerName(owner)), " ", element("code", "", owner.global_id ?? "")],
    finding.causes && ["follows from a fault in ", ...linked(file, finding.causes.join(", "))],
    finding.tolerated && [`minor: ${finding.tolerated}`],
  ].filter((fact) => fact?.[0]);
  const block = (lines) => element("pre", "because", linked(file, lines.join("\n")));
  const node = element("article", isError(finding) ? "is-error" : "");
  node.append(element("p", "message", linked(file, finding.message)));
  if (finding.because) node.append(block(finding.because));
  if (finding.steps) node.append(element("details", "", element("summary", "dim", "Every step"), block(finding.steps)));
  node.append(element("p", "facts", facts.map((fact) => element("span", "", fact))));
  return node;
}

function aboutRule(members) {
  const { text, flag } = members[0].rule;
  const about = element("div", "about");
  if (text) about.append(element("details", "", element("summary", "", "The rule in EXPRESS"), element("pre", "", text)));
  if (flag) about.append(element("p", "", element("code", "", flag), " silences it."));
  if (members.some((it) => it.because) && members.some((it) => !it.because)) {
    about.append(element("p", "", "Only some of these are explained; ", element("code", "", "--explain all"), " explains the rest."));
  }
  return about;
}

// For each way to group: what the findings of a group share, its heading, and what opens its list.
const groupings = {
  rule: {
    key: ({ rule, section }) => `${section} ${rule.code} ${rule.severity} ${rule.name.toLowerCase()}`,
    heading: ({ rule, section }) => [
      element("span", "item", rule.name),
      element("span", `tag ${rule.severity}`, page.sections[section]),
    ],
    about: aboutRule,
  },
  owner: {
    key: ({ owner }) => owner,
    heading: ({ owner }) => [
      element("span", "item", owner ? ownerName(owner) : "No product"),
      element("code", "dim", owner?.global_id ?? owner?.id ?? ""),
      element("span", "dim", owner && hasManyFiles ? owner.file.name : ""),
    ],
    about: () => "",
  },
};

function groupNode(grouping, members, isOpen) {
  const total = element("span", `total ${toneOf(members)}`, number(members.length));
  const node = element("details", "group", element("summary", "", grouping.heading(members[0]), total));
  const fill = () => {
    if (!node.open || node.childElementCount > 1) return;
    const list = element("div", "findings");
    showInBatches(list, members, FINDINGS_PER_BATCH, card);
    node.append(element("div", "", grouping.about(members), list));
  };
  node.open = isOpen;
  node.addEventListener("toggle", fill);
  fill();
  return node;
}

function searchText({ rule, message, owner, because = [], steps = [] }) {
  const product = owner ? [owner.id, owner.entity, owner.name, owner.global_id] : [];
  return [rule.code, rule.name, message, ...product, ...because, ...steps].join("\n").toLowerCase();
}

// `#12` is that instance, and not the start of `#120`.
function matcher(word) {
  const whole = /^#\d+$/.test(word) && new RegExp(`${word}(?!\\d)`);
  return whole ? (text) => whole.test(text) : (text) => text.includes(word);
}

const facets = {
  section: (finding) => page.sections[finding.section],
  severity: (finding) => finding.rule.severity,
  file: (finding) => finding.file.position,
};

function groupsOf(some, keyOf) {
  const groups = new Map();
  for (const finding of some) {
    const key = keyOf(finding);
    if (groups.has(key)) groups.get(key).push(finding);
    else groups.set(key, [finding]);
  }
  return groups;
}

function update() {
  const matchers = searchWords().map(matcher);
  const chosen = Object.entries(facets).map(([name, of]) => [fields[name].value, of]).filter(([value]) => value);
  const hidesConsequences = fields.direct.checked;
  const found = findings.filter((finding) =>
    chosen.every(([value, of]) => of(finding) === value)
    && !(hidesConsequences && finding.causes)
    && matchers.every((matches) => matches(finding.text ??= searchText(finding))));
  const grouping = groupings[fields.group.value || "rule"];
  // The findings are in order of section, so the first of a group is its worst.
  const groups = [...groupsOf(found, grouping.key).values()];
  groups.sort((a, b) => a[0].section - b[0].section || b.length - a.length);
  const isOpen = (position) => position === 0 || found.length <= FINDINGS_OPEN_AT_FIRST;
  showOnScroll(byId("groups"), groups, GROUPS_PER_BATCH, (group, at) => groupNode(grouping, group, isOpen(at)));
  if (!found.length) byId("groups").prepend(element("p", "dim", "No finding matches."));
  byId("count").textContent = `${number(found.length)} of ${number(findings.length)}`;
  for (const tile of byId("sections").children) tile.classList.toggle("chosen", tile.title === fields.section.value);
}

// A link that sets one filter, or clears it if it is set so already.
function filterLink(name, value, ...children) {
  const node = element("a", "", children);
  node.href = "#" + new URLSearchParams({ [name]: value });
  node.onclick = (event) => {
    event.preventDefault();
    fields[name].value = fields[name].value === value ? "" : value;
    form.dispatchEvent(new Event("input"));
  };
  return node;
}

function showFiles() {
  const row = (tag, cells) => element("tr", "", cells.map((cell) => element(tag, "", cell)));
  const count = (total, tone) => element("span", total ? tone : "dim", number(total));
  const rows = page.files.map((file) => {
    const errors = errorsIn(file.findings);
    if (file.failure) return row("td", ["", "", element("span", "error", "not checked"), file.failure]);
    const name = file.findings.length ? filterLink("file", file.position, file.name) : file.name;
    const notes = file.notes.map((note) => element("p", "about", note));
    return row("td", [count(errors, "error"), count(file.findings.length - errors, "warning"), file.schema ?? "", [name, ...notes]]);
  });
  byId("files").lastChild.append(element("table", "", row("th", ["Errors", "Warnings", "Schema", "File"]), rows));
  byId("files").hidden = byId("file").hidden = false;
  byId("files").open = true;
}

function showSummary() {
  const [first] = page.files;
  const errors = errorsIn(findings);
  const unchecked = page.files.filter((file) => file.failure);
  const instances = page.files.reduce((sum, file) => sum + file.instances, 0);
  const say = (...pieces) => byId("summary").append(element("p", "", pieces));
  document.title = byId("title").textContent = page.files.length === 1 ? visible(first.name) : counted(page.files.length, "file");
  if (unchecked.length < page.files.length) {
    say(
      element("b", errors ? "error" : "clean", counted(errors, "error")),
      `, ${counted(findings.length - errors, "warning")} in ${counted(instances, "instance")}`,
      !hasManyFiles && first.schema ? ` of ${first.schema}` : "",
    );
  }
  if (unchecked.length) {
    say(element("b", "error", `Not checked: ${hasManyFiles ? counted(unchecked.length, "file") : first.failure}`));
  }
  if (hasManyFiles) showFiles();
  else first?.notes.forEach((note) => say(element("span", "dim", `Note: ${note}`)));
}

findings.sort((a, b) => a.section - b.section);
showSummary();
for (const [name, of] of Object.entries(facets)) {
  for (const [value, members] of groupsOf(findings, of)) {
    const label = name === "file" ? visible(members[0].file.name) : value;
    fields[name].append(new Option(`${label} (${number(members.length)})`, value));
    if (name !== "section") continue;
    const tile = filterLink(name, value, element("b", toneOf(members), number(members.length)), value);
    tile.title = value;
    byId("sections").append(tile);
  }
}
byId("consequences").hidden = !findings.some((finding) => finding.causes);
form.hidden = byId("panes").hidden = !findings.length;
watchFilters(update);
