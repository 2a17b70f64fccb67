// Where the part is seen from, and how large.

const canvas = /** @type {HTMLCanvasElement} */ (byId("picture"));
// The share of the canvas that what is fitted to it may take.
const FILL = 0.9;
// The least and the most that the capitals of a close-up are high, in pixels.
const LEAST_LETTER = 12;
const MOST_LETTER = 16;
// They may shrink to this if that brings all the annotations of a row into view.
const LEAST_LETTER_OF_SEVERAL = 7;

/** @type {(a: Vector, b: Vector) => number} */
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
/** @type {(a: Vector, share: number, b: Vector, other: number) => Vector} */
const mix = (a, share, b, other) => [a[0] * share + b[0] * other, a[1] * share + b[1] * other, a[2] * share + b[2] * other];
/** @type {(points: Points, at: number) => Vector} */
const pointAt = (points, at) => [points[at], points[at + 1], points[at + 2]];
/** @type {(points: Points) => Vector[]} */
const threeAxes = (points) => [0, 3, 6].map((at) => pointAt(points, at));
/** @type {(axes: Vector[], lengths: Vector) => Vector} */
const alongAxes = (axes, lengths) => mix(mix(axes[0], lengths[0], axes[1], lengths[1]), 1, axes[2], lengths[2]);
/** @type {(value: number, least: number, most: number) => number} */
const clamp = (value, least, most) => Math.min(Math.max(value, least), most);

const camera = {
  // To the right, upwards and towards the viewer.
  axes: threeAxes([1, 0, 0, 0, 1, 0, 0, 0, 1]),
  // The point in the middle of the canvas.
  centre: /** @type {Vector} */ ([0, 0, 0]),
  // Pixels for each unit of the part.
  scale: 1,
  // The size of the canvas, which is slow to ask for at every point.
  width: 0,
  height: 0,
};

/** @type {(point: Vector) => [number, number]} */
function pixel(point) {
  const offset = mix(point, 1, camera.centre, -1);
  return [
    camera.width / 2 + dot(offset, camera.axes[0]) * camera.scale,
    camera.height / 2 - dot(offset, camera.axes[1]) * camera.scale,
  ];
}

/**
 * The box round `runs` along the camera's axes, and the scale at which it fills the canvas.
 * @param {Points[]} runs
 */
function measure(runs) {
  /** @type {Vector[]} */
  const [low, high] = [[Infinity, Infinity, Infinity], [-Infinity, -Infinity, -Infinity]];
  for (const run of runs) {
    for (let at = 0; at < run.length; at += 3) {
      camera.axes.forEach((axis, which) => {
        const along = dot(axis, pointAt(run, at));
        low[which] = Math.min(low[which], along);
        high[which] = Math.max(high[which], along);
      });
    }
  }
  if (low[0] > high[0]) return null;
  const [width, height] = mix(high, 1, low, -1).map((size) => Math.max(size, 1e-6));
  // A hidden canvas has no size, and a scale of 0 could not be zoomed out of.
  const scale = FILL * Math.min(Math.max(camera.width, 1) / width, Math.max(camera.height, 1) / height);
  return { low, high, middle: mix(low, 0.5, high, 0.5), scale };
}

/** @param {Points[]} runs */
function fitTo(runs) {
  const box = measure(runs);
  if (box) Object.assign(camera, { centre: alongAxes(camera.axes, box.middle), scale: box.scale });
}

/**
 * Shows the words of `closeUp` at a size that can be read, with as much of `runs` as then fits.
 * @param {CloseUp} closeUp
 * @param {Points[]} runs
 */
function zoomTo(closeUp, runs) {
  const [first, all, whole] = [closeUp.words.slice(0, 1), closeUp.words, runs].map(measure);
  if (!first || !all || !whole) return;
  const height = closeUp.letterHeight ?? MOST_LETTER / first.scale;
  const words = all.scale * height < LEAST_LETTER_OF_SEVERAL ? first : all;
  const wanted = clamp(whole.scale, LEAST_LETTER / height, MOST_LETTER / height);
  // The height may be a guess, so the words also take a tenth of the canvas at least.
  camera.scale = clamp(wanted, words.scale / 10, words.scale);
  const centre = whole.middle;
  [camera.width, camera.height].forEach((pixels, axis) => {
    const reach = (FILL * pixels) / 2 / camera.scale;
    centre[axis] = clamp(centre[axis], words.high[axis] - reach, words.low[axis] + reach);
  });
  camera.centre = alongAxes(camera.axes, centre);
}

/**
 * Turns the part as if its near side were dragged by so many pixels.
 * @type {(x: number, y: number) => void}
 */
function turn(x, y) {
  [x / 150, -y / 150].forEach((angle, axis) => {
    const [side, front] = [camera.axes[axis], camera.axes[2]];
    camera.axes[axis] = mix(side, Math.cos(angle), front, Math.sin(angle));
    camera.axes[2] = mix(front, Math.cos(angle), side, -Math.sin(angle));
  });
}

/**
 * Moves the part by so many pixels.
 * @type {(x: number, y: number) => void}
 */
function slide(x, y) {
  camera.centre = mix(camera.centre, 1, alongAxes(camera.axes, [-x, y, 0]), 1 / camera.scale);
}

/**
 * Enlarges the part. What is `x` and `y` pixels from the middle of the canvas stays there.
 * @type {(factor: number, x?: number, y?: number) => void}
 */
function zoom(factor, x = 0, y = 0) {
  slide(-x, -y);
  camera.scale = clamp(camera.scale * factor, 1e-12, 1e12);
  slide(x, y);
}
