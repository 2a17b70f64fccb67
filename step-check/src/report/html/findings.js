// The files and their findings, and which of them are the worst.

/** @param {number} count */
const number = (count) => count.toLocaleString("en");
/** @type {(count: number, noun: string) => string} */
const counted = (count, noun) => `${number(count)} ${noun}${count === 1 ? "" : "s"}`;
/** Puts `part2` before `part10`. */
const compareNames = new Intl.Collator("en", { numeric: true }).compare;

/** @param {Finding} finding */
const isError = (finding) => finding.rule.severity === "error";
/** @param {Finding[]} some */
const toneOf = (some) => (some.some(isError) ? "error" : "warning");
/** @param {Owner} owner */
const ownerName = (owner) => (owner.name ? `${owner.entity} '${owner.name}'` : `${owner.entity} ${owner.id}`);

/** @type {<Key>(some: Finding[], keyOf: (finding: Finding) => Key) => Map<Key, Finding[]>} */
function groupsOf(some, keyOf) {
  const groups = new Map();
  for (const finding of some) {
    const key = keyOf(finding);
    if (groups.has(key)) groups.get(key).push(finding);
    else groups.set(key, [finding]);
  }
  return groups;
}

/**
 * The longest start of all `paths` that ends in a slash or a backslash.
 * @param {string[]} paths
 */
function sharedFolder(paths) {
  const parts = (paths[0] ?? "").match(/[^/\\]*[/\\]/g) ?? [];
  const folders = parts.map((_, last) => parts.slice(0, last + 1).join(""));
  return folders.filter((folder) => paths.every((path) => path.startsWith(folder))).at(-1) ?? "";
}

const hasManyFiles = page.files.length > 1;
const folder = sharedFolder(page.files.map((file) => file.name));

const files = page.files.map((data, position) => {
  /** @type {CheckedFile} */
  const file = { ...data, position, label: data.name.slice(folder.length), findings: [] };
  file.findings = data.findings.map((finding, position) => {
    const owner = finding.owner === undefined ? undefined : data.owners[finding.owner];
    return { ...finding, file, position, rule: data.rules[finding.rule], owner };
  });
  return file;
});

/** @type {(file: CheckedFile, some?: Finding[]) => Tally} */
function tallyOf(file, some = file.findings) {
  const errors = some.filter(isError).length;
  const worst = some.reduce((worst, finding) => Math.min(worst, finding.section), page.sections.length);
  return { file, errors, warnings: some.length - errors, worst };
}

/**
 * A file that was not checked comes first, as anything may be wrong with it.
 * @type {(a: Tally, b: Tally) => number}
 */
const worstFileFirst = (a, b) =>
  Number(!a.file.failure) - Number(!b.file.failure)
  || b.errors - a.errors
  || a.worst - b.worst
  || b.warnings - a.warnings
  || compareNames(a.file.name, b.file.name);

/** Each file with all its findings counted, the worst first. */
const totals = files.map((file) => tallyOf(file)).sort(worstFileFirst);

/** By section, then with the worst file first, and then in the order of the file. */
const findings = totals.flatMap(({ file }) => file.findings).sort((a, b) => a.section - b.section);
