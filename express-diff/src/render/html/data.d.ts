// What the scripts are given: the data that mod.rs writes, and the helpers that every page has.

interface Data {
  title: string;
  headline: string;
  /** What was left out when the page was written. */
  filtered: string | null;
  notes: string[];
  measured: boolean;
  changes: Change[];
  /** For each declaration, by its name in lower case: positions in `changes`. */
  concerns: [name: string, own: number[], inherited: number[]][];
}

interface Change {
  subject: string;
  action: string;
  item: string;
  /** The names of the attribute or rule that changed, in lower case. */
  members: string[];
  breaks: string[];
  message: string;
  places: string[];
  texts: [old: Line[], new: Line[]];
  subtypes: string[];
  via: string[];
  indirect: boolean;
  impact: string | null;
  handling: string | null;
  /** Made when it is first searched. */
  searchText?: string;
}

interface Line {
  /** These alternate: unmarked, marked, unmarked and so on. */
  pieces: string[];
  /** It is far from every difference. */
  folded?: true;
}

// What the scripts make of that.

/** A change that passes the filters. */
interface Match {
  change: Change;
  /** The name that was searched for, if that declaration only inherits the change. */
  heir?: string;
}

type Facet = "breaks" | "subject" | "action";
type Child = string | Node;

declare const page: Data;
declare const fields: Record<Facet, HTMLSelectElement> & Record<"q" | "exact" | "direct" | "touches", HTMLInputElement>;
declare function byId(id: string): HTMLElement;
declare function visible(text: string): string;
declare function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag, className: string, ...children: (Child | Child[])[]): HTMLElementTagNameMap[Tag];
declare function showOnScroll<Item>(
  list: HTMLElement, items: Item[], size: number, build: (item: Item, position: number) => Node): void;
declare function searchWords(): string[];
declare function watchFilters(update: () => void): void;
