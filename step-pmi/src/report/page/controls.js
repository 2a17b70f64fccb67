// Turning, moving and zooming by mouse, touch and keyboard.

// How many pixels of dragging an arrow key stands for, and how much + enlarges.
const KEY_PIXELS = 30;
const KEY_ZOOM = 1.25;
/** @type {Record<string, [number, number] | undefined>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/**
 * Where `event` is, in pixels from the middle of the canvas.
 * @param {MouseEvent} event
 */
function fromMiddle(event) {
  const box = canvas.getBoundingClientRect();
  return { x: event.clientX - box.left - box.width / 2, y: event.clientY - box.top - box.height / 2 };
}

function listenToPointers() {
  /** @type {Map<number, { x: number, y: number }>} */
  const pressed = new Map();
  canvas.onpointerdown = (event) => pressed.set(event.pointerId, fromMiddle(event));
  onpointerup = onpointercancel = (event) => pressed.delete(event.pointerId);
  onpointermove = (event) => {
    const [from, to] = [pressed.get(event.pointerId), fromMiddle(event)];
    if (!from) return;
    pressed.set(event.pointerId, to);
    const other = [...pressed.values()].find((it) => it !== to);
    const [x, y] = [to.x - from.x, to.y - from.y];
    if (other) {
      // Two fingers stretch the part between them, and carry it along.
      const [before, after] = [from, to].map((it) => Math.max(Math.hypot(it.x - other.x, it.y - other.y), 1));
      slide(x / 2, y / 2);
      zoom(after / before, (to.x + other.x) / 2, (to.y + other.y) / 2);
    } else if (event.shiftKey || event.buttons > 1) {
      slide(x, y);
    } else {
      turn(x, y);
    }
    draw();
  };
  canvas.onwheel = (event) => {
    event.preventDefault();
    const { x, y } = fromMiddle(event);
    zoom(Math.exp(-event.deltaY / 500), x, y);
    draw();
  };
  canvas.oncontextmenu = (event) => event.preventDefault();
}

/** @param {() => void} fit */
function listenToKeys(fit) {
  canvas.onkeydown = (event) => {
    // These belong to the browser: Ctrl and + enlarges the whole page.
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const arrow = ARROWS[event.key];
    if (arrow) (event.shiftKey ? slide : turn)(arrow[0] * KEY_PIXELS, arrow[1] * KEY_PIXELS);
    else if (event.key === "+" || event.key === "=") zoom(KEY_ZOOM);
    else if (event.key === "-") zoom(1 / KEY_ZOOM);
    else if (event.key === "0" || event.key === "Home") fit();
    else return;
    event.preventDefault();
    draw();
  };
}
