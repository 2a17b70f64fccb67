// Links to instances, and the panel that shows one.
const number = (count) => count.toLocaleString("en");
const counted = (count, noun) => `${number(count)} ${noun}${count === 1 ? "" : "s"}`;

function record(file, id) {
  file.rowsById ??= new Map(file.records.rows.map((row) => [row[0], row]));
  const row = file.rowsById.get(id);
  if (!row) return null;
  const [, layout, line, values, userCount, users] = row;
  return { ...file.records.layouts[layout], line, values, userCount, users };
}

// `trail` holds the instances through which the reader came to this link.
function link(file, id, trail = [], text = id) {
  if (!record(file, id)) {
    const absent = element("span", "absent", text);
    absent.title = `Not in this page. If the file has it, expressc show FILE '${id}' prints it.`;
    return absent;
  }
  const node = element("a", "instance", text);
  node.href = location.href;
  node.onclick = (event) => {
    event.preventDefault();
    showInstance(file, [...trail, id]);
  };
  return node;
}

// `text` with a link for each id in it. A string from the file is text, whatever it holds.
function linked(file, text, trail) {
  return text.split(/((?<![A-Za-z])'(?:[^']|'')*'|#\d+)/).map((piece) =>
    (/^#\d+$/.test(piece) ? link(file, piece, trail) : piece));
}

function showInstance(file, trail) {
  const id = trail.at(-1);
  const { entity, attributes, line, values, userCount, users } = record(file, id);
  const entityOf = (other) => element("span", "dim", ` ${record(file, other)?.entity ?? ""}`);
  const value = (text) => {
    if (text === null) return [element("span", "error", "missing")];
    return /^#\d+$/.test(text) ? [link(file, text, trail), entityOf(text)] : linked(file, text, trail);
  };
  const rows = values.map((text, at) => element(
    "tr", "", element("th", "", attributes[at] ?? `value ${at + 1}`), element("td", "", value(text))));
  const steps = trail.slice(0, -1).flatMap((step, at) => [link(file, step, trail.slice(0, at)), " › "]);
  const listed = users.map((user) => element("li", "", link(file, user, trail), entityOf(user)));
  if (userCount > users.length) listed.push(element("li", "dim", `and ${number(userCount - users.length)} more`));

  const panel = byId("instance");
  const close = element("button", "", "×");
  close.ariaLabel = "Close";
  close.onclick = () => (panel.hidden = true);
  panel.replaceChildren(
    close,
    steps.length ? element("p", "trail", steps, id) : "",
    element("h2", "", `${id} ${entity || "an unreadable record"}`),
    element("p", "trail", line ? `${file.name}, line ${line}` : file.name),
    element("table", "", rows),
    element("h3", "", userCount ? "Used by" : "Nothing uses it"),
    element("ul", "", listed),
  );
  panel.hidden = false;
}

addEventListener("keydown", (event) => event.key === "Escape" && (byId("instance").hidden = true));

