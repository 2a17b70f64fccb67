// Text with the symbols of GD&T drawn, since most fonts lack them.

// The height of a capital, as a share of the font's size.
const CAP_HEIGHT = 0.72;
// The size of a font whose capitals are as high as those of a glyph.
const GLYPH_EM = 10 / CAP_HEIGHT;

/**
 * `text` in pieces, each of which is one symbol or has none.
 * @param {string} text
 */
function pieces(text) {
  /** @type {{ words: string, glyph?: Glyph }[]} */
  const all = [];
  for (const character of text) {
    const [glyph, last] = [page.symbols[character], all.at(-1)];
    if (last && !last.glyph && !glyph) last.words += character;
    else all.push({ words: character, glyph });
  }
  return all;
}

/**
 * The nodes that show `text`. Each symbol's character stays under its drawing, unseen, so that it
 * is still copied, found and read aloud.
 * @param {string} text
 */
function withSymbols(text) {
  return pieces(text).map(({ words, glyph }) => {
    if (!glyph) return words;
    const drawing = /** @type {Element} */ (byId("blank-glyph").cloneNode(true));
    drawing.removeAttribute("id");
    drawing.setAttribute("viewBox", `0 -12 ${glyph.width} 14`);
    drawing.children[0].setAttribute("d", glyph.path);
    const cover = element("span", "cover", drawing);
    cover.ariaHidden = "true";
    if (glyph.letter) cover.dataset.letter = glyph.letter;
    const symbol = element("span", "symbol", element("span", "character", words), cover);
    symbol.style.width = `${glyph.width / GLYPH_EM}em`;
    return symbol;
  });
}

/**
 * Writes `text` at the origin of `pen`, with capitals that are 100 high.
 * @param {CanvasRenderingContext2D} pen
 * @param {string} text
 * @param {"left" | "center" | "right"} alignment
 */
function writeWithSymbols(pen, text, alignment) {
  // Browsers lay out tiny fonts badly, so words are ten times the size of glyphs, which are scaled up.
  const font = (/** @type {number} */ size) => `${10 * size}px Helvetica, Arial, sans-serif`;
  Object.assign(pen, { font: font(GLYPH_EM), strokeStyle: pen.fillStyle, lineWidth: 1 });
  const all = pieces(text);
  const widths = all.map(({ words, glyph }) => (glyph ? 10 * glyph.width : pen.measureText(words).width));
  pen.translate(-widths.reduce((sum, it) => sum + it, 0) * { left: 0, center: 0.5, right: 1 }[alignment], 0);
  all.forEach(({ words, glyph }, at) => {
    pen.save();
    if (glyph) {
      Object.assign(pen, { font: font(9.5), textAlign: "center" });
      if (glyph.letter) pen.fillText(glyph.letter, widths[at] / 2, -16);
      pen.scale(10, 10);
      pen.stroke(new Path2D(glyph.path));
    } else {
      pen.fillText(words, 0, 0);
    }
    pen.restore();
    pen.translate(widths[at], 0);
  });
}
