// The fragment of the page's address. It has the fields of the form: the filters, the orders, and the
// hidden ones that say which instance is open.

/** The open instance, the trail to it, its file, and the finding that the trail began at. */
const PLACE_FIELDS = /** @type {const} */ (["instance", "via", "of", "finding"]);

/** The filters and orders that the page was last drawn with. */
let drawnView = new URLSearchParams();

/** @param {URLSearchParams} state */
function withoutPlace(state) {
  PLACE_FIELDS.forEach((name) => state.delete(name));
  return state;
}

function noteView() {
  const entries = [...new FormData(form)].map(([name, value]) => [name, String(value)]);
  drawnView = withoutPlace(new URLSearchParams(entries.filter(([, value]) => value)));
}

/**
 * The fragment of the present view with `changes`. An empty value clears its field.
 * @param {Record<string, string>} changes
 */
function addressWith(changes) {
  const state = Object.entries({ ...Object.fromEntries(drawnView), ...changes });
  return "#" + new URLSearchParams(state.filter(([, value]) => value));
}

/**
 * Has a plain click on `link` call `action`. A click that asks for a new tab is left to the browser.
 * @type {(link: HTMLAnchorElement, action: () => void) => void}
 */
function onPlainClick(link, action) {
  link.onclick = (event) => {
    if (event.ctrlKey || event.metaKey || event.shiftKey || event.altKey) return;
    event.preventDefault();
    action();
  };
}

/** @type {(field: HTMLInputElement | HTMLSelectElement, value: string) => void} */
function setField(field, value) {
  field.value = value;
  form.dispatchEvent(new Event("input"));
}

/**
 * Makes `link` set one filter, or clear it if it is set so already.
 * @type {(link: HTMLAnchorElement, field: HTMLSelectElement, value: string) => void}
 */
function makeFilterLink(link, field, value) {
  const isChosen = field.value === value;
  const next = isChosen ? "" : value;
  link.href = addressWith({ [field.name]: next });
  link.ariaCurrent = isChosen ? "true" : null;
  onPlainClick(link, () => setField(field, next));
}

function readPlace() {
  const state = new URLSearchParams(location.hash.slice(1));
  PLACE_FIELDS.forEach((name) => (fields[name].value = state.get(name) ?? ""));
}

/**
 * Calls `update` when a filter changes, and `arrive` when the reader comes to an address: at the start,
 * by pasting one, or by the browser's Back and Forward.
 * @type {(update: () => void, arrive: () => void) => void}
 */
function watchAddress(update, arrive) {
  addEventListener("hashchange", (event) => {
    if (String(withoutPlace(new URLSearchParams(location.hash.slice(1)))) !== String(drawnView)) return;
    // Only the instance has changed, and `watchFilters` would close the groups and scroll to the top.
    event.stopImmediatePropagation();
    readPlace();
    arrive();
  });
  watchFilters(() => {
    noteView();
    update();
  });
  addEventListener("hashchange", arrive);
  arrive();
}
