"use strict";
// Text from files and schemas only ever enters the page as text nodes.
const byId = (id) => document.getElementById(id);
const page = JSON.parse(byId("data").textContent);
// A page need not have filters.
const form = byId("filters");
const fields = form?.elements;

// As in a terminal, a character that would reorder the text around it is shown as U+FFFD.
const visible = (text) => text.replace(/[\u202a-\u202e\u2066-\u2069]/g, "\ufffd");

function element(tag, className, ...children) {
  const node = document.createElement(tag);
  node.className = className;
  children.flat().forEach((child) => node.append(typeof child === "string" ? visible(child) : child));
  return node;
}

// Fills `list` with what `build` makes of the first `size` of `items`, and adds a button for the next
// ones, which it returns. Only what is asked for is built, so that long lists stay quick.
function showInBatches(list, items, size, build) {
  const more = element("button", "more");
  let shown = 0;
  more.type = "button";
  more.onclick = () => {
    more.before(...items.slice(shown, shown + size).map((item, at) => build(item, shown + at)));
    shown = Math.min(shown + size, items.length);
    more.textContent = `Show more (${(items.length - shown).toLocaleString("en")} left)`;
    more.hidden = shown === items.length;
  };
  list.replaceChildren(more);
  more.onclick();
  return more;
}

const nearView = new IntersectionObserver(
  (entries) => entries.filter((entry) => entry.isIntersecting).forEach((entry) => entry.target.click()),
  { rootMargin: "800px" },
);

// As `showInBatches`, for the page's main list, which grows as it is scrolled.
function showOnScroll(list, items, size, build) {
  nearView.disconnect();
  nearView.observe(showInBatches(list, items, size, build));
}

const searchWords = () => fields.q.value.toLowerCase().split(/\s+/).filter(Boolean);

// Calls `update` now, and whenever a filter changes. The filters are kept in the address, so that a
// view can be linked to.
function watchFilters(update) {
  const restore = () => {
    const state = new URLSearchParams(location.hash.slice(1));
    for (const field of form.querySelectorAll("[name]")) {
      if (field.type === "checkbox") field.checked = state.has(field.name);
      else field.value = state.get(field.name) ?? "";
    }
    update();
    scrollTo(0, 0);
  };
  form.addEventListener("submit", (event) => event.preventDefault());
  form.addEventListener("input", () => {
    update();
    const state = [...new FormData(form)].filter(([, value]) => value);
    history.replaceState(null, "", "#" + new URLSearchParams(state));
  });
  addEventListener("hashchange", restore);
  restore();
}

