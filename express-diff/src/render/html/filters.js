// Which changes pass the search and the other filters.

/** @type {Record<Facet, (change: Change) => string[]>} */
const facets = {
  breaks: (change) => (change.breaks.length ? change.breaks : ["nothing"]),
  subject: (change) => [change.subject],
  action: (change) => [change.action],
};
const facetNames = /** @type {Facet[]} */ (Object.keys(facets));
const chosenFacets = () => facetNames.filter((name) => fields[name].value);

const concerns = new Map(page.concerns.map(([name, own, inherited]) => [name, { own, inherited }]));

/**
 * The changes that `expressc diff --only name` lists.
 * @param {string} name
 * @returns {Match[]}
 */
function concerning(name) {
  const [owner, ...member] = name.split(".");
  const { own = [], inherited = [] } = concerns.get(owner.toLowerCase()) ?? {};
  const all = [
    ...own.map((at) => ({ change: page.changes[at] })),
    ...inherited.map((at) => ({ change: page.changes[at], heir: owner })),
  ];
  return all.filter(({ change }) => !member.length || change.members.includes(member.join(".").toLowerCase()));
}

/** @param {Change} change */
function searchText(change) {
  const code = change.texts.flat().map((line) => line.pieces.join(""));
  const head = [`${change.subject}-${change.action}`, change.item, change.message];
  return head.concat(change.subtypes, change.via, code).join("\n").toLowerCase();
}

/**
 * The changes that the search finds: a declaration's own, then those that it inherits, then those
 * that are called much the same, and last those that only mention it.
 * @returns {Match[]}
 */
function searched() {
  const words = fields.q.value.split(fields.exact.checked ? /[\s,]+/ : /\s+/).filter(Boolean);
  if (!words.length) return page.changes.map((change) => ({ change }));
  const byName = words.map(concerning);
  /** @type {Map<Change, Match>} */
  const named = new Map();
  for (const match of byName.flat().sort((a, b) => Number(!!a.heir) - Number(!!b.heir))) {
    if (!named.has(match.change)) named.set(match.change, match);
  }
  if (fields.exact.checked) return [...named.values()];

  const lowered = searchWords();
  const concerned = byName.map((matches) => new Set(matches.map((match) => match.change)));
  /** @param {Change} change */
  const hasEveryWord = (change) =>
    lowered.every((word, at) => concerned[at].has(change) || (change.searchText ??= searchText(change)).includes(word));
  /** @param {Change} change */
  const isCalledSo = (change) => lowered.every((word) => change.item.toLowerCase().includes(word));
  const others = page.changes.filter((change) => !named.has(change));
  others.sort((a, b) => Number(isCalledSo(b)) - Number(isCalledSo(a)));
  return [...named.values(), ...others.map((change) => ({ change }))].filter(({ change }) => hasEveryWord(change));
}

function matches() {
  const chosen = chosenFacets();
  return searched().filter(({ change }) =>
    chosen.every((name) => facets[name](change).includes(fields[name].value))
    && !(fields.direct.checked && change.indirect)
    && !(fields.touches.checked && !change.impact));
}

/** The filters that are set, in words. */
function filtersInWords() {
  const search = fields.q.value.trim();
  return [
    search && `${fields.exact.checked ? "the exact name" : "the search"} “${search}”`,
    ...chosenFacets().map((name) => `${name}: ${fields[name].value}`),
    fields.direct.checked && "no indirect changes",
    fields.touches.checked && "touches the file",
  ].filter(Boolean).join("; ");
}

function addChoices() {
  for (const name of facetNames) {
    const all = page.changes.flatMap(facets[name]);
    for (const value of [...new Set(all)].sort()) {
      fields[name].append(new Option(`${value} (${number(all.filter((it) => it === value).length)})`, value));
    }
  }
}
