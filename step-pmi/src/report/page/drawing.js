// Paints the part and the annotations on the canvas.

const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
const HIGHLIGHT = "#e8590c";

/** @type {{ annotations: Drawing[], row: Row | null }} */
const scene = { annotations: [], row: null };

/** @param {Drawing} annotation */
const facesViewer = ({ front }) => !front || dot(front, camera.axes[2]) >= page.edgeOn;
/** @param {Drawing} annotation */
const isChosen = ({ id }) => scene.row?.annotations.includes(id) ?? false;

function chosenEdges() {
  const geometry = new Set(scene.row?.geometry);
  return page.edges.filter((edge) => edge.ids.some((id) => geometry.has(id))).map((edge) => edge.points);
}

/**
 * `annotation` where `view` has it.
 * @type {(annotation: Drawing, view: View) => Drawing}
 */
function placed(annotation, view) {
  const move = view.moves[annotation.id];
  if (!move) return annotation;
  const [axes, origin] = [threeAxes(move), pointAt(move, 9)];
  const moved = (/** @type {Points} */ run) =>
    run.flatMap((_, at) => (at % 3 ? [] : mix(alongAxes(axes, pointAt(run, at)), 1, origin, 1)));
  const marks = annotation.marks.map((mark) => ({ ...mark, runs: mark.runs.map(moved) }));
  // A view moves a note so that it is square to the view.
  return { id: annotation.id, front: pointAt(view.axes, 6), marks };
}

/** @param {Points[]} runs */
function trace(runs) {
  pen.beginPath();
  for (const run of runs) {
    pen.moveTo(...pixel(pointAt(run, 0)));
    for (let at = 0; at < run.length; at += 3) pen.lineTo(...pixel(pointAt(run, at)));
  }
}

/** @type {(runs: Points[], ink: string, width: number) => void} */
function stroke(runs, ink, width) {
  trace(runs);
  Object.assign(pen, { strokeStyle: ink, lineWidth: width });
  pen.stroke();
}

/** @type {(mark: Mark, ink: string, width: number) => void} */
function paint(mark, ink, width) {
  pen.fillStyle = mark.kind === "blank" ? "white" : ink;
  if (mark.text) {
    const [[x, y], right, top] = threeAxes(mark.runs[0]).map(pixel);
    pen.save();
    pen.transform((right[0] - x) / 100, (right[1] - y) / 100, (x - top[0]) / 100, (y - top[1]) / 100, x, y);
    writeWithSymbols(pen, ...mark.text);
    pen.restore();
  } else if (mark.kind === "stroke") {
    stroke(mark.runs, ink, width);
  } else {
    trace(mark.runs);
    pen.fill(mark.kind === "evenodd" ? "evenodd" : "nonzero");
  }
}

function draw() {
  canvas.width = camera.width * devicePixelRatio;
  canvas.height = camera.height * devicePixelRatio;
  pen.scale(devicePixelRatio, devicePixelRatio);
  Object.assign(pen, { lineCap: "round", lineJoin: "round" });
  stroke(page.edges.map((edge) => edge.points), scene.row ? "#d3dbe4" : "#a9b8c9", 1);
  stroke(chosenEdges(), HIGHLIGHT, 1.5);

  const shown = scene.annotations.filter(facesViewer);
  pen.globalAlpha = scene.row ? 0.15 : 1;
  for (const mark of shown.filter((it) => !isChosen(it)).flatMap((it) => it.marks)) paint(mark, mark.ink, 1);
  pen.globalAlpha = 1;
  for (const mark of shown.filter(isChosen).flatMap((it) => it.marks)) paint(mark, HIGHLIGHT, 1.4);

  const away = scene.annotations.length - shown.length;
  const notice = away === 1 ? "1 annotation faces away" : `${away} annotations face away`;
  byId("away").textContent = away ? `${notice}: turn the part, or choose a row.` : "";
}
