const canvas = document.querySelector("canvas");
const pen = canvas.getContext("2d");
const HIGHLIGHT = "#e8590c";
// The height of a capital, as a share of the font's size.
const CAP_HEIGHT = 0.72;

const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const mix = (a, share, b, other) => a.map((it, axis) => it * share + b[axis] * other);
const threes = (numbers) => [0, 3, 6].map((at) => numbers.slice(at, at + 3));
const add = (parent, tag, text) => parent.appendChild(element(tag, "", text));

const everything = {
  name: "All",
  axes: page.views[0]?.axes ?? [1, 0, 0, 0, 1, 0, 0, 0, 1],
  annotations: page.views.flatMap((view) => view.annotations),
};
const views = [...page.views, everything];
// `axes` run to the right, upwards and towards the viewer. `centre` is in the middle of the canvas.
const state = { view: null, row: null, axes: null, centre: [0, 0, 0], scale: 1 };

function shown() {
  const ids = new Set([...state.view.annotations, ...(state.row?.annotations ?? [])]);
  return page.annotations.filter((annotation) => ids.has(annotation.id));
}

function fit() {
  const low = [Infinity, Infinity, Infinity], high = [-Infinity, -Infinity, -Infinity];
  const marks = shown().flatMap((annotation) => annotation.marks);
  for (const run of [...page.edges.map((edge) => edge.points), ...marks.flatMap((mark) => mark.runs)]) {
    for (let at = 0; at < run.length; at += 3) {
      state.axes.forEach((axis, which) => {
        const along = axis[0] * run[at] + axis[1] * run[at + 1] + axis[2] * run[at + 2];
        low[which] = Math.min(low[which], along);
        high[which] = Math.max(high[which], along);
      });
    }
  }
  if (low[0] > high[0]) return draw();
  const middle = mix(low, 0.5, high, 0.5);
  state.centre = state.axes.reduce((sum, axis, which) => mix(sum, 1, axis, middle[which]), [0, 0, 0]);
  const [width, height] = mix(high, 1, low, -1).map((size) => Math.max(size, 1e-6));
  state.scale = 0.9 * Math.min(canvas.clientWidth / width, canvas.clientHeight / height);
  draw();
}

function pixel(run, at) {
  const offset = [run[at] - state.centre[0], run[at + 1] - state.centre[1], run[at + 2] - state.centre[2]];
  return [
    canvas.clientWidth / 2 + dot(offset, state.axes[0]) * state.scale,
    canvas.clientHeight / 2 - dot(offset, state.axes[1]) * state.scale,
  ];
}

function trace(runs) {
  pen.beginPath();
  for (const run of runs) {
    pen.moveTo(...pixel(run, 0));
    for (let at = 0; at < run.length; at += 3) pen.lineTo(...pixel(run, at));
  }
}

function stroke(runs, ink, width) {
  trace(runs);
  Object.assign(pen, { strokeStyle: ink, lineWidth: width, lineCap: "round", lineJoin: "round" });
  pen.stroke();
}

function write(mark) {
  const [origin, right, top] = [0, 3, 6].map((at) => pixel(mark.runs[0], at));
  const [along, up] = [right, top].map((end) => mix(end, 1, origin, -1));
  const [words, alignment] = mark.text;
  pen.save();
  // Browsers lay out tiny fonts badly, so the text is 100 high and scaled down.
  pen.transform(along[0] / 100, along[1] / 100, -up[0] / 100, -up[1] / 100, ...origin);
  Object.assign(pen, { font: `${100 / CAP_HEIGHT}px Helvetica, Arial, sans-serif`, textAlign: alignment });
  // Seen from behind, it is turned round where it stands.
  if (along[0] * up[1] - along[1] * up[0] > 0) {
    pen.scale(-1, 1);
    pen.textAlign = { left: "right", center: "center", right: "left" }[alignment];
  }
  pen.fillText(words, 0, 0);
  pen.restore();
}

function draw() {
  canvas.width = canvas.clientWidth * devicePixelRatio;
  canvas.height = canvas.clientHeight * devicePixelRatio;
  pen.scale(devicePixelRatio, devicePixelRatio);
  const geometry = new Set(state.row?.geometry);
  const chosen = page.edges.filter((edge) => edge.ids.some((id) => geometry.has(id)));
  stroke(page.edges.map((edge) => edge.points), "#a9b8c9", 1);
  stroke(chosen.map((edge) => edge.points), HIGHLIGHT, 1.5);
  for (const annotation of shown()) {
    const isChosen = state.row?.annotations.includes(annotation.id);
    pen.globalAlpha = state.row && !isChosen ? 0.3 : 1;
    for (const mark of annotation.marks) {
      pen.fillStyle = mark.kind === "blank" ? "white" : isChosen ? HIGHLIGHT : mark.ink;
      if (mark.kind === "text") {
        write(mark);
      } else if (mark.kind === "stroke") {
        stroke(mark.runs, pen.fillStyle, isChosen ? 1.6 : 1);
      } else {
        trace(mark.runs);
        pen.fill(mark.kind === "evenodd" ? "evenodd" : "nonzero");
      }
    }
  }
}

function show(view) {
  Object.assign(state, { view, axes: threes(view.axes) });
  views.forEach((it) => it.button.setAttribute("aria-pressed", it === view));
  fit();
}

// Goes to a view in which the row's annotation can be read, unless it can be read in this one.
function choose(row) {
  state.row = row === state.row ? null : row;
  page.rows.forEach((it) => it.element.setAttribute("aria-selected", it === state.row));
  const annotation = page.annotations.find((it) => state.row?.annotations.includes(it.id));
  const suits = (view, axes) =>
    view.annotations.includes(annotation.id) && dot(threes(annotation.axes)[2], axes[2]) > 0.2;
  const better = annotation && !suits(state.view, state.axes) && views.find((it) => suits(it, threes(it.axes)));
  if (better) show(better); else draw();
}

// Turns the axis `from` towards the viewer.
function turn(from, angle) {
  const [side, front] = [state.axes[from], state.axes[2]];
  state.axes[from] = mix(side, Math.cos(angle), front, Math.sin(angle));
  state.axes[2] = mix(front, Math.cos(angle), side, -Math.sin(angle));
}

function slide(x, y) {
  state.centre = mix(mix(state.centre, 1, state.axes[0], x / state.scale), 1, state.axes[1], -y / state.scale);
}

let last = null;
canvas.onpointerdown = (event) => (last = event);
onpointerup = () => (last = null);
onpointermove = (event) => {
  if (!last) return;
  const [x, y] = [event.clientX - last.clientX, event.clientY - last.clientY];
  last = event;
  if (event.shiftKey || event.buttons > 1) {
    slide(-x, -y);
  } else {
    turn(0, x / 150);
    turn(1, -y / 150);
  }
  draw();
};
canvas.onwheel = (event) => {
  event.preventDefault();
  // The point under the pointer stays there.
  const [x, y] = [event.offsetX - canvas.clientWidth / 2, event.offsetY - canvas.clientHeight / 2];
  slide(x, y);
  state.scale *= Math.exp(-event.deltaY / 500);
  slide(-x, -y);
  draw();
};
canvas.oncontextmenu = (event) => event.preventDefault();
canvas.ondblclick = fit;
onresize = fit;

document.title = document.querySelector("h1").textContent = page.title;
byId("summary").textContent = page.summary;
page.headings.forEach((heading) => add(document.querySelector("thead tr"), "th", heading));
for (const row of page.rows) {
  row.element = Object.assign(add(document.querySelector("tbody"), "tr", ""), { tabIndex: 0 });
  row.cells.forEach((cell) => add(row.element, "td", cell));
  row.element.onclick = () => choose(row);
  row.element.onkeydown = (event) => event.key === "Enter" && choose(row);
}
for (const view of views) {
  view.button = Object.assign(add(document.querySelector("nav"), "button", view.name), { onclick: () => show(view) });
}
page.omissions.forEach((omission) => add(document.querySelector("details ul"), "li", omission));
document.querySelector("details").hidden = page.omissions.length === 0;
show(views[0]);
