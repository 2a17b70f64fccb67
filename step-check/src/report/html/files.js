// The table of files, for a report on several.
const FILES_SHOWN_AT_FIRST = 10;

/** @type {Column[]} */
const columns = [
  { name: "name", title: "File", direction: "ascending", compare: (a, b) => compareNames(a.file.name, b.file.name) },
  { name: "errors", title: "Errors", direction: "descending", compare: worstFileFirst },
  { name: "warnings", title: "Warnings", direction: "descending", compare: (a, b) => b.warnings - a.warnings },
  {
    name: "worst",
    title: "Worst kind",
    direction: "descending",
    compare: (a, b) => Number(!a.file.failure) - Number(!b.file.failure) || a.worst - b.worst,
  },
  {
    name: "schema",
    title: "Schema",
    direction: "ascending",
    compare: (a, b) => compareNames(a.file.schema ?? "", b.file.schema ?? ""),
  },
];

/** The address has the name of the column that the files are sorted by, after a `-` for the reverse order. */
function fileOrder() {
  const name = fields.files.value.replace(/^-/, "");
  const column = columns.find((it) => it.name === name) ?? columns[1];
  return { column, isReversed: name !== fields.files.value };
}

/** @param {Column} column */
function columnHeading(column) {
  const order = fileOrder();
  const isChosen = order.column === column;
  const button = Object.assign(element("button", "", column.title), { type: "button", id: `by-${column.name}` });
  button.onclick = () => setField(fields.files, (isChosen && !order.isReversed ? "-" : "") + column.name);
  const heading = Object.assign(element("th", column.name, button), { scope: "col" });
  if (isChosen) heading.ariaSort = (column.direction === "ascending") === order.isReversed ? "descending" : "ascending";
  return heading;
}

/** @param {Tally} total */
function verdictOf({ file, errors }) {
  return file.verdict ? element("p", `verdict ${errors ? "error" : "clean"}`, linked({ file }, file.verdict)) : "";
}

/**
 * `shown` counts the findings that pass the filters, and `total` all those of the same file.
 * @type {(shown: Tally, total: Tally) => HTMLElement}
 */
function fileRow(shown, total) {
  const { file } = shown;
  const name = element(file.findings.length ? "a" : "span", "", file.label);
  name.id = `file-${file.position}`;
  if (name instanceof HTMLAnchorElement) makeFilterLink(name, fields.file, String(file.position));
  const notes = [file.failure ?? [], file.notes].flat().map((note) => element("p", "about", note));
  /** @type {(key: "errors" | "warnings", tone: string) => HTMLElement} */
  const count = (key, tone) => element(
    "td", key,
    file.failure ? "" : element("span", shown[key] ? tone : "dim", number(shown[key])),
    shown[key] < total[key] ? element("span", "dim", ` of ${number(total[key])}`) : "",
  );
  return element(
    "tr", "",
    element("td", "name", name, verdictOf(total), notes),
    count("errors", "error"),
    count("warnings", "warning"),
    element("td", "worst", file.failure ? element("span", "error", "not checked") : page.sections[shown.worst] ?? ""),
    element("td", "schema", file.schema ?? ""),
  );
}

/**
 * Lists the files that have one of `found`, and those that `isWanted` in their own right.
 * @type {(found: Finding[], isWanted: (file: CheckedFile) => boolean) => void}
 */
function drawFiles(found, isWanted) {
  const byFile = groupsOf(found, (finding) => finding.file);
  const { column, isReversed } = fileOrder();
  const listed = totals
    .filter(({ file }) => byFile.has(file) || isWanted(file))
    .map((total) => ({ total, shown: tallyOf(total.file, byFile.get(total.file) ?? []) }))
    .sort((a, b) => (isReversed ? -1 : 1) * column.compare(a.shown, b.shown) || worstFileFirst(a.shown, b.shown));
  const rows = listed.map(({ shown, total }) => fileRow(shown, total));
  const later = rows.slice(FILES_SHOWN_AT_FIRST);
  later.forEach((row) => row.classList.add("later"));

  // The link or heading that the reader has just pressed is replaced by one with the same id.
  const focused = byId("file-table").contains(document.activeElement) && document.activeElement?.id;
  const head = element("thead", "", element("tr", "", columns.map(columnHeading)));
  byId("file-table").replaceChildren(head, element("tbody", "", rows));
  byId("file-table").hidden = !rows.length;
  if (focused) document.getElementById(focused)?.focus();

  const isWhole = rows.length === files.length;
  byId("file-count").textContent = (isWhole ? "" : `${number(rows.length)} of `) + number(files.length);
  byId("file-totals").hidden = !isWhole;
  byId("all-files").hidden = !later.length;
  byId("later-count").textContent = number(later.length);
}

byId("all-files").onclick = () => {
  const button = byId("all-files");
  button.ariaExpanded = String(byId("files").classList.toggle("whole"));
  if (button.ariaExpanded === "false") button.scrollIntoView({ block: "nearest" });
};
