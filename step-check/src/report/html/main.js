// Fills the page, and keeps it in step with the filters, the address and the printer.

function drawSummary() {
  const errors = findings.filter(isError).length;
  const unchecked = files.filter((file) => file.failure).length;
  const instances = files.reduce((sum, file) => sum + file.instances, 0);
  const only = files.length === 1 ? files[0] : undefined;
  /** @param {Child[]} pieces */
  const say = (...pieces) => byId("summary").append(element("p", "", pieces));
  const title = only?.name ?? counted(files.length, "file") + (folder && ` in ${folder}`);
  document.title = byId("title").textContent = visible(title);
  if (unchecked < files.length) {
    say(
      element("b", errors ? "error" : "clean", counted(errors, "error")),
      `, ${counted(findings.length - errors, "warning")} in ${counted(instances, "instance")}`,
      only?.schema ? ` of ${only.schema}` : "",
    );
  }
  if (unchecked) say(element("b", "error", `Not checked: ${only?.failure ?? counted(unchecked, "file")}`));
  const faulty = totals.filter((total) => total.errors).length;
  byId("file-totals").textContent = `${number(faulty)} with errors, ${number(files.length - unchecked - faulty)} without`;
  only?.notes.forEach((note) => say(element("span", "dim", `Note: ${note}`)));
}

function update() {
  const some = searched();
  const found = narrowed(some);
  const count = `${number(found.length)} of ${number(findings.length)}`;
  const filters = filtersInWords();
  byId("count").textContent = count;
  byId("filtered").textContent = filters && `Only ${count} findings are listed. The filters are: ${filters}.`;
  drawCounts(some);
  if (hasManyFiles) drawFiles(found, isFileWanted);
  else byId("verdict").replaceChildren(...totals.map(verdictOf));
  drawGroups(found);
  drawPanel();
  measureFilterBar();
}

/** Shows the instance that the address names, beside the finding that led to it. */
function arrive() {
  const place = openPlace();
  const hadFocus = panel.contains(document.activeElement);
  if (place?.finding) reveal(place.finding);
  drawPanel();
  markedCard()?.scrollIntoView({ block: "nearest" });
  if (place) focusPanel();
  else if (hadFocus) panelOpener?.focus();
}

/** The bar wraps in a narrow window, and the style sheet needs its height to keep things clear of it. */
function measureFilterBar() {
  document.documentElement.style.setProperty("--bar", `${form.offsetHeight}px`);
}

/**
 * Paper gets a list of its own, so that the screen is as it was afterwards.
 * @param {boolean} isPrinting
 */
function setPrinting(isPrinting) {
  const [printed, table] = [byId("printed"), /** @type {HTMLDetailsElement} */ (byId("files"))];
  if (isPrinting === printed.hasChildNodes()) return;
  printed.replaceChildren(...(isPrinting ? [unfoldedGroups()] : []));
  if (isPrinting) table.classList.toggle("was-closed", !table.open);
  table.open = isPrinting || !table.classList.contains("was-closed");
}

drawSummary();
addChoices();
if (!hasManyFiles) document.querySelectorAll(".for-many").forEach((node) => node.remove());
byId("consequences").hidden = !findings.some((finding) => finding.causes);
byId("panes").hidden = !findings.length;
form.hidden = !findings.length && !hasManyFiles;
byId("files").hidden = byId("file").hidden = !hasManyFiles;
new ResizeObserver(measureFilterBar).observe(form);
addEventListener("beforeprint", () => setPrinting(true));
addEventListener("afterprint", () => setPrinting(false));
watchAddress(update, arrive);
