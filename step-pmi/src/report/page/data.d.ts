// What the scripts are given: the data that mod.rs writes, and the helpers that every page has.

/** The x, y and z of one point or direction after another. */
type Points = number[];
type Vector = [number, number, number];

interface Data {
  title: string;
  summary: string;
  omissions: string[];
  headings: string[];
  rows: Row[];
  /** The pictures, and then a view of all annotations. */
  views: View[];
  annotations: Drawing[];
  /** `ids` are those of the edge itself, and of its faces. */
  edges: { ids: number[]; points: Points }[];
  /** The drawing of each character on the page that a font may lack. */
  symbols: Record<string, Glyph | undefined>;
  /** An annotation faces away if its `front` goes less far than this towards the viewer. */
  edgeOn: number;
}

interface Row {
  cells: string[];
  annotations: number[];
  /** Faces and edges. */
  geometry: number[];
  closeUp: CloseUp | null;
}

interface CloseUp {
  /** A position in `views`. */
  view: number;
  axes: Points;
  /** For each annotation that can be read, the corners of a rectangle round its lettering. */
  words: Points[];
  letterHeight: number | null;
}

interface View {
  name: string;
  /** The directions to the right, upwards and towards the viewer. */
  axes: Points;
  annotations: number[];
  /** For each annotation that the view moves: where its three axes go, and then its origin. */
  moves: Record<number, Points | undefined>;
}

interface Drawing {
  id: number;
  /** The direction that it is read from, or null if it is the same from both sides. */
  front: Vector | null;
  marks: Mark[];
}

interface Mark {
  /** For an area, this is the rule by which it is filled. */
  kind: "stroke" | "blank" | "text" | CanvasFillRule;
  ink: string;
  /** For a text: its origin, and the ends of its x and y axes; and then its corners. */
  runs: Points[];
  text?: [words: string, alignment: "left" | "center" | "right"];
}

/** Strokes in units of which a capital is 10 high, and perhaps a letter amid them. */
interface Glyph {
  path: string;
  width: number;
  letter: string | null;
}

declare const page: Data;
declare function byId(id: string): HTMLElement;
declare function element(tag: string, className: string, ...children: (string | Node)[]): HTMLElement;
