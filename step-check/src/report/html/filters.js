// Which findings and files pass the filters, and the counts on the tiles and in the lists of choices.

/** @typedef {"section" | "severity" | "file"} Facet */

/** @type {Record<Facet, (finding: Finding) => string>} */
const facets = {
  section: (finding) => page.sections[finding.section],
  severity: (finding) => finding.rule.severity,
  file: (finding) => String(finding.file.position),
};
const facetNames = /** @type {Facet[]} */ (Object.keys(facets));

/** @type {(facet: Facet, value: string) => string} */
const choiceLabel = (facet, value) => (facet === "file" ? visible(files[Number(value)].label) : value);

/** @param {string} text */
const searchable = (text) => visible(text).toLowerCase();

/**
 * A test of whether a text has all the words in the search box.
 * @returns {(text: string) => boolean}
 */
function searchTest() {
  // `#12` is that instance, and not the start of `#120`.
  const words = searchWords().map((word) => (/^#\d+$/.test(word) ? new RegExp(`${word}(?!\\d)`) : visible(word)));
  return (text) => words.every((word) => (typeof word === "string" ? text.includes(word) : word.test(text)));
}

/** The findings that pass the search and the box that hides consequences. */
function searched() {
  const some = fields.direct.checked ? findings.filter((finding) => !finding.causes) : findings;
  if (!searchWords().length) return some;
  const matches = searchTest();
  return some.filter((finding) => matches(finding.searchText ??= searchable(textOf(finding))));
}

/**
 * Those of `some` that have the chosen kind, severity and file. A facet's own counts ignore it, so that
 * each says what choosing it would show.
 * @type {(some: Finding[], ignored?: Facet) => Finding[]}
 */
function narrowed(some, ignored) {
  const chosen = facetNames.filter((name) => name !== ignored && fields[name].value);
  const tests = chosen.map((name) => ({ of: facets[name], value: fields[name].value }));
  return some.filter((finding) => tests.every(({ of, value }) => of(finding) === value));
}

/**
 * Whether the table lists `file` even if none of its findings pass, so that a clean file can be searched for.
 * @param {CheckedFile} file
 */
function isFileWanted({ position, name, verdict, schema, failure, notes }) {
  if (fields.file.value) return fields.file.value === String(position);
  if (fields.section.value || fields.severity.value) return false;
  return searchTest()(searchable([name, verdict, schema, failure ? `not checked ${failure}` : "", ...notes].join("\n")));
}

function addChoices() {
  for (const name of facetNames) {
    const values = [...groupsOf(findings, facets[name]).keys()];
    values.sort((a, b) => (name === "file" ? compareNames(choiceLabel(name, a), choiceLabel(name, b)) : 0));
    values.forEach((value) => fields[name].append(new Option("", value)));
    if (name === "section") byId("sections").append(...values.map((title) => Object.assign(element("a", ""), { title })));
  }
}

/** @param {Finding[]} some The findings that pass the search. */
function drawCounts(some) {
  for (const name of facetNames) {
    const byValue = groupsOf(narrowed(some, name), facets[name]);
    for (const option of [...fields[name].options].filter((it) => it.value)) {
      option.text = `${choiceLabel(name, option.value)} (${number(byValue.get(option.value)?.length ?? 0)})`;
    }
    if (name !== "section") continue;
    for (const tile of byId("sections").querySelectorAll("a")) {
      const members = byValue.get(tile.title) ?? [];
      tile.replaceChildren(element("b", members.length ? toneOf(members) : "", number(members.length)), tile.title);
      makeFilterLink(tile, fields.section, tile.title);
    }
  }
}

/** The filters that are set, in words. */
function filtersInWords() {
  const search = searchWords().length ? [`the search “${visible(fields.q.value.trim())}”`] : [];
  const chosen = facetNames.filter((name) => fields[name].value).map((name) => choiceLabel(name, fields[name].value));
  return [...search, ...chosen, ...(fields.direct.checked ? ["no consequences"] : [])].join("; ");
}
