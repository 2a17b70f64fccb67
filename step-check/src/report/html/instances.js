// Links to instances, and the panel that shows one.
const panel = byId("instance");

/**
 * The link outside the panel that opened it, which gets the focus back.
 * @type {HTMLElement | null}
 */
let panelOpener = null;

/** @type {(file: CheckedFile, id: Id) => RecordRow | undefined} */
function recordOf(file, id) {
  file.rowsById ??= new Map(file.records.rows.map((row) => [row[0], row]));
  return file.rowsById.get(id);
}

/** @param {Id} id */
const whyAbsent = (id) => `Not in this page. If the file has it, expressc show FILE '${id}' prints it.`;

/** @type {(origin: Origin, id: Id, text?: string) => HTMLElement} */
function link({ file, finding, trail = [] }, id, text = id) {
  if (!recordOf(file, id)) return Object.assign(element("span", "absent", text), { title: whyAbsent(id) });
  const node = element("a", "instance", text);
  node.href = addressWith({
    instance: id.slice(1),
    via: trail.map((step) => step.slice(1)).join("."),
    of: hasManyFiles ? String(file.position) : "",
    finding: finding ? String(finding.position) : "",
  });
  onPlainClick(node, () => {
    if (!panel.contains(node)) panelOpener = node;
    goTo(node.hash);
    // In a narrow window the panel may have covered it.
    if (node.isConnected) node.scrollIntoView({ block: "nearest" });
    focusPanel();
  });
  return node;
}

/**
 * `text` with a link for each id in it. A string from the file is text, whatever it holds.
 * @type {(origin: Origin, text: string) => Child[]}
 */
function linked(origin, text) {
  const pieces = text.split(/((?<![A-Za-z])'(?:[^']|'')*'|#\d+)/);
  return pieces.map((piece) => (/^#\d+$/.test(piece) ? link(origin, piece) : piece));
}

/**
 * The instance that the address names, with the way to it.
 * @returns {Origin & { id: Id, trail: Id[] } | undefined}
 */
function openPlace() {
  const file = files[Number(fields.of.value)];
  if (!file || !fields.instance.value) return undefined;
  const finding = fields.finding.value ? file.findings[Number(fields.finding.value)] : undefined;
  const trail = fields.via.value.split(".").filter(Boolean).map((step) => `#${step}`);
  return { file, finding, trail, id: `#${fields.instance.value}` };
}

/**
 * What the panel says of `record`. `origin` is for the links in it.
 * @type {(origin: Origin, record: RecordRow) => Child[]}
 */
function describe(origin, [id, layout, line, values, userCount, users]) {
  const { label, records: { layouts } } = origin.file;
  /** @param {Id} other */
  const linkAndEntity = (other) => {
    const record = recordOf(origin.file, other);
    return [link(origin, other), element("span", "dim", ` ${record ? layouts[record[1]].entity : ""}`)];
  };
  /** @param {string | null} text */
  const value = (text) => {
    if (text === null) return [element("span", "error", "missing")];
    return /^#\d+$/.test(text) ? linkAndEntity(text) : linked(origin, text);
  };
  const { entity, attributes } = layouts[layout];
  const rows = values.map((text, at) => element(
    "tr", "", element("th", "", attributes[at] ?? `value ${at + 1}`), element("td", "", value(text))));
  const listed = users.map((user) => element("li", "", linkAndEntity(user)));
  if (userCount > users.length) listed.push(element("li", "dim", `and ${number(userCount - users.length)} more`));
  return [
    element("h2", "", `${id} ${entity || "an unreadable record"}`),
    element("p", "trail", line ? `${label}, line ${line}` : label),
    element("table", "", rows),
    element("h3", "", userCount ? "Used by" : "Nothing uses it"),
    element("ul", "", listed),
  ];
}

function drawPanel() {
  const place = openPlace();
  panel.hidden = !place;
  markCard(place?.finding);
  if (!place) return;
  const { file, trail, id } = place;
  const record = recordOf(file, id);
  const steps = trail.flatMap((step, at) => [link({ ...place, trail: trail.slice(0, at) }, step), " › "]);
  const close = Object.assign(element("button", "", "×"), { ariaLabel: "Close", onclick: closePanel });
  const body = record
    ? describe({ ...place, trail: [...trail, id] }, record)
    : [element("h2", "", id), element("p", "", whyAbsent(id))];
  panel.replaceChildren(close, steps.length ? element("p", "trail", steps, id) : "", ...body);
  panel.ariaLabel = `Instance ${id}`;
}

/**
 * Opens or closes the panel as `address` says, in a step that the browser's Back undoes.
 * @param {string} address
 */
function goTo(address) {
  history.pushState(null, "", address);
  readPlace();
  // The panel takes its room from the cards, which moves them. The one being read should stay put.
  const openerTop = () => panelOpener?.getBoundingClientRect().top ?? 0;
  const before = openerTop();
  drawPanel();
  scrollBy(0, openerTop() - before);
}

function focusPanel() {
  panel.scrollTop = 0;
  panel.focus({ preventScroll: true });
  panel.scrollIntoView({ block: "nearest" });
}

function closePanel() {
  const opener = panelOpener?.isConnected ? panelOpener : markedCard();
  goTo(addressWith({}));
  opener?.focus();
}

addEventListener("keydown", (event) => {
  if (event.key === "Escape" && !panel.hidden) closePanel();
});
