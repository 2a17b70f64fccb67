// Fills the page, and answers the choice of a view or of a row.

/** @param {Drawing[]} annotations */
const runsOf = (annotations) => annotations.flatMap((it) => it.marks).flatMap((mark) => mark.runs);

function fit() {
  fitTo([...page.edges.map((edge) => edge.points), ...runsOf(scene.annotations.filter(facesViewer))]);
}

function measureCanvas() {
  Object.assign(camera, { width: canvas.clientWidth, height: canvas.clientHeight });
}

/**
 * Shows `view` from its own camera; or, if `row` has a close-up, from there.
 * @type {(view: View, row: Row | null) => void}
 */
function show(view, row) {
  const ids = new Set([...view.annotations, ...(row?.annotations ?? [])]);
  const annotations = page.annotations.filter((it) => ids.has(it.id)).map((it) => placed(it, view));
  Object.assign(scene, { row, annotations });
  currentView = view;
  buttons.forEach((button, at) => (button.ariaPressed = String(page.views[at] === view)));
  lines.forEach((line, at) => (line.ariaSelected = String(page.rows[at] === row)));
  measureCanvas();
  camera.axes = threeAxes((row?.closeUp ?? view).axes);
  const chosen = runsOf(annotations.filter(isChosen).filter(facesViewer));
  if (row?.closeUp) zoomTo(row.closeUp, [...chosen, ...chosenEdges()]);
  else fit();
  draw();
}

/**
 * Chooses `row`, or lets go of it if it is chosen.
 * @param {Row} row
 */
function choose(row) {
  if (row === scene.row) show(currentView, null);
  else show(row.closeUp ? page.views[row.closeUp.view] : currentView, row);
}

/** @type {(row: Row, at: number) => HTMLElement} */
function lineOf(row, at) {
  const line = element("tr", "", ...row.cells.map((cell) => element("td", "", ...withSymbols(cell))));
  line.tabIndex = 0;
  line.onclick = () => {
    // A drag that selects text ends with a click too.
    const selection = getSelection();
    if (selection?.type !== "Range" || !selection.containsNode(line, true)) choose(row);
  };
  line.onkeydown = (event) => {
    if (event.key === "Enter" || event.key === " ") choose(row);
    else if (event.key === "ArrowDown") lines[at + 1]?.focus();
    else if (event.key === "ArrowUp") lines[at - 1]?.focus();
    else return;
    event.preventDefault();
  };
  return line;
}

/** @type {(id: string, children: HTMLElement[]) => void} */
const fill = (id, children) => children.forEach((child) => byId(id).append(child));

let currentView = page.views.find((view) => view.annotations.length > 0) ?? page.views[0];
const lines = page.rows.map(lineOf);
const buttons = page.views.map((view) =>
  Object.assign(element("button", "", view.name), { onclick: () => show(view, null) }),
);

document.title = byId("title").textContent = page.title;
byId("summary").textContent = page.summary;
fill("views", buttons);
fill("headings", page.headings.map((heading) => element("th", "", heading)));
fill("rows", lines);
fill("omissions", page.omissions.map((omission) => element("li", "", omission)));
byId("left-out").hidden = page.omissions.length === 0;

listenToPointers();
listenToKeys(fit);
canvas.ondblclick = () => {
  fit();
  draw();
};
onresize = () => {
  // A page that was opened unseen has not been fitted yet. Any other keeps its zoom.
  if (camera.width === 0) return show(currentView, scene.row);
  measureCanvas();
  draw();
};
show(currentView, null);
