// Fills the page, and keeps it in step with the filters and the printer.
const BATCH = 100;

function update() {
  const found = matches();
  const filters = filtersInWords();
  const count = `${number(found.length)} of ${number(page.changes.length)}`;
  const clear = Object.assign(element("a", "clear", "Clear the filters"), { href: "#" });
  document.title = visible(page.title) + (filters || page.filtered ? " (filtered)" : "");
  byId("count").textContent = count;
  const noun = page.changes.length === 1 ? "change" : "changes";
  byId("searched").replaceChildren(visible(`Filtered to ${count} ${noun} by ${filters}. `), clear);
  byId("searched").hidden = !filters;
  byId("nothing").textContent = page.changes.length || page.filtered ? "No change matches." : "The schemas do not differ.";
  byId("nothing").hidden = found.length > 0;
  showOnScroll(byId("changes"), found, BATCH, card);
  scrollTo(0, 0);
}

/** The screen's list is built as it is scrolled, so paper gets a whole one of its own. */
function preparePrint() {
  const printed = byId("printed");
  printed.replaceChildren();
  matches().forEach((match) => printed.append(card(match)));
  printed.querySelectorAll("details").forEach((details) => (details.open = true));
}

byId("title").textContent = visible(page.title);
byId("summary").append(...[page.headline, ...page.notes].map((text) => element("p", "", text)));
byId("filtered").textContent = page.filtered && `This page is ${page.filtered}.`;
byId("filtered").hidden = !page.filtered;
byId("measured").hidden = !page.measured;
byId("filters").hidden = !page.changes.length;
addChoices();
addEventListener("beforeprint", preparePrint);
addEventListener("afterprint", () => byId("printed").replaceChildren());
watchFilters(update);
