// The card of one finding.

/**
 * The cards on the screen.
 * @type {Map<Finding, HTMLElement>}
 */
const cards = new Map();

/**
 * The small print under a finding. The card and the search both read it here, so they cannot differ.
 * @type {(finding: Finding) => Piece[][]}
 */
function factsOf({ file, line, owner, causes, tolerated, insisted, slip, unexplained }) {
  /** @type {Piece[][]} */
  const facts = [];
  const where = [hasManyFiles && file.label, line && `line ${line}`].filter(Boolean).join(", ");
  if (where) facts.push([where]);
  if (owner) facts.push(["in ", { text: ownerName(owner), id: owner.id }, " ", { text: owner.global_id ?? "" }]);
  if (causes) facts.push(causes.flatMap((id, at) => [at ? ", " : "follows from a fault in ", { text: id, id }]));
  if (tolerated) facts.push([`minor: ${tolerated}`]);
  if (insisted) facts.push([`an error under this profile: ${insisted}`]);
  if (slip) facts.push([`the schema's slip: ${slip}`]);
  if (unexplained) facts.push(["For the reason, validate again with ", { text: "--explain all" }]);
  return facts;
}

/**
 * All that the card of `finding` and the heading of its rule show, and the path of its file.
 * @param {Finding} finding
 */
function textOf(finding) {
  const { file, section, rule, message, owner, because = [], steps = [] } = finding;
  const facts = factsOf(finding).map((fact) => fact.map((it) => (typeof it === "string" ? it : it.text)).join(""));
  const heading = [page.sections[section], rule.code, rule.name, rule.text, rule.flag];
  return [file.name, ...heading, message, ...because, ...steps, ...facts, owner?.id].join("\n");
}

/** @param {Finding} finding */
function card(finding) {
  const origin = { file: finding.file, finding };
  /** @param {string[]} lines */
  const block = (lines) => element("pre", "because", linked(origin, lines.join("\n")));
  /** @param {Piece} piece */
  const draw = (piece) => {
    if (typeof piece === "string") return piece;
    return piece.id ? link(origin, piece.id, piece.text) : element("code", "", piece.text);
  };
  const node = element("article", isError(finding) ? "is-error" : "");
  node.append(element("p", "message", linked(origin, finding.message)));
  if (finding.because) node.append(block(finding.because));
  if (finding.steps) node.append(element("details", "", element("summary", "dim", "Every step"), block(finding.steps)));
  node.append(element("p", "facts", factsOf(finding).map((fact) => element("span", "", fact.map(draw)))));
  return node;
}

/** @returns {HTMLElement | null} */
const markedCard = () => document.querySelector("article[aria-current]");

/**
 * Marks the card from which the open instance was reached, and no other.
 * @param {Finding | undefined} finding
 */
function markCard(finding) {
  markedCard()?.removeAttribute("aria-current");
  const node = finding && cards.get(finding);
  if (node) Object.assign(node, { ariaCurrent: "true", tabIndex: -1 });
}
