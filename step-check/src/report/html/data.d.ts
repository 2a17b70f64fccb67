// What the scripts are given: the data that mod.rs and records.rs write, and the helpers that every page has.

/** An instance's id in its file: `#12`. */
type Id = string;

interface Data {
  /** The titles of the kinds of finding, from the worst to the least. */
  sections: string[];
  files: FileData[];
}

interface FileData {
  name: string;
  /** One sentence that sums the file up, such as whether it will import. */
  verdict: string | null;
  schema: string | null;
  instances: number;
  notes: string[];
  /** Why it was not checked. */
  failure: string | null;
  rules: Rule[];
  owners: Owner[];
  findings: FindingData[];
  records: { layouts: { entity: string; attributes: (string | null)[] }[]; rows: RecordRow[] };
}

interface Rule {
  name: string;
  code: string;
  severity: "error" | "warning";
  text: string | null;
  flag: string | null;
}

interface Owner {
  id: Id;
  entity: string;
  name: string | null;
  global_id: string | null;
}

/** `section`, `rule` and `owner` are positions in the lists of those. */
interface FindingData {
  section: number;
  rule: number;
  message: string;
  line: number | null;
  owner?: number;
  tolerated?: string;
  insisted?: string;
  slip?: string;
  causes?: Id[];
  because?: string[];
  steps?: string[];
  unexplained?: true;
}

type RecordRow = [id: Id, layout: number, line: number | null, values: (string | null)[], userCount: number, users: Id[]];

// What the scripts make of that.

interface CheckedFile extends Omit<FileData, "findings"> {
  position: number;
  /** Its name without the folder that all the files share. */
  label: string;
  findings: Finding[];
  rowsById?: Map<Id, RecordRow>;
}

interface Finding extends Omit<FindingData, "rule" | "owner"> {
  file: CheckedFile;
  /** Its position among the findings of its file. */
  position: number;
  rule: Rule;
  owner: Owner | undefined;
  searchText?: string;
}

/** A file, and the counts of those of its findings that pass the filters. */
interface Tally {
  file: CheckedFile;
  errors: number;
  warnings: number;
  /** The worst section that has any of them, or else the number of sections. */
  worst: number;
}

/** Where a link to an instance is: in the card of a finding, or in the panel, after a trail of instances. */
interface Origin {
  file: CheckedFile;
  finding?: Finding;
  trail?: Id[];
}

/** A part of a line in a card: plain text, code, or a link to an instance. */
type Piece = string | { text: string; id?: Id };

interface Grouping {
  /** What the findings of a group share. */
  key(finding: Finding): unknown;
  name(finding: Finding): string;
  /** What follows the name in the group's heading. */
  details(members: Finding[]): Child[];
  /** What comes before the group's cards. */
  about?(first: Finding): Child;
}

interface Column {
  name: string;
  title: string;
  /** The order that the first click on its heading gives, and what a screen reader calls that. */
  compare(a: Tally, b: Tally): number;
  direction: "ascending" | "descending";
}

type Child = string | Node;

declare const page: Data;
declare const form: HTMLFormElement;
declare const fields: Record<"section" | "severity" | "file" | "group" | "sort", HTMLSelectElement> &
  Record<"q" | "direct" | "files" | "instance" | "via" | "of" | "finding", HTMLInputElement>;
declare function byId(id: string): HTMLElement;
declare function visible(text: string): string;
declare function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag, className: string, ...children: (Child | Child[])[]): HTMLElementTagNameMap[Tag];
declare function showInBatches<Item>(
  list: HTMLElement, items: Item[], size: number, build: (item: Item, position: number) => Node): HTMLButtonElement;
declare function showOnScroll<Item>(
  list: HTMLElement, items: Item[], size: number, build: (item: Item, position: number) => Node): void;
declare function searchWords(): string[];
declare function watchFilters(update: () => void): void;
