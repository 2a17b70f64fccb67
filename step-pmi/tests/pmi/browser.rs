//! The page, in headless Chromium.

use serde_json::{Value, json};
use step_pmi::Pmi;

use crate::chromium::evaluate;
use crate::facing::every_way;
use crate::support::{BRACKET, parse};
use crate::symbols::{SYMBOLS, noting};

/// What `steps`, the body of a function, returns in the page of `pmi`.
pub fn on_page(pmi: &Pmi, steps: &str) -> Value {
    evaluate(&pmi.to_html(""), "", &format!("(() => {{ {steps} }})()"))
}

/// Chooses each row, and lists in `unreadable` those whose annotation is not highlighted, on the
/// canvas, from the front, upright and large enough. Only a long note may be smaller, to fit.
pub const UNREADABLE_ROWS: &str = "
    const isOnCanvas = ([x, y]) => x >= 0 && y >= 0 && x <= canvas.clientWidth && y <= canvas.clientHeight;
    const isReadable = (row, at) => {
        lines[at].click();
        const corners = [0, 3, 6, 9].map((at) => pixel(pointAt(row.closeUp.words[0], at)));
        const [[left, bottom], [right], , [, top]] = corners;
        const pixels = pen.getImageData(left, top, right - left + 1, bottom - top + 1).data;
        const least = bottom - top > 0.8 * canvas.clientHeight || right - left > 0.8 * canvas.clientWidth ? 6 : 10;
        return corners.every(isOnCanvas) && left < right && top < bottom
            && pixels.some((red, at) => at % 4 == 0 && red > 200 && pixels[at + 2] < 60)
            && row.closeUp.letterHeight * camera.scale >= least;
    };
    const unreadable = page.rows.filter((row, at) => !isReadable(row, at)).map((row) => row.cells[0]);";

#[test]
#[ignore = "needs chromium on PATH"]
fn the_part_turns_and_zooms_and_a_row_highlights_its_annotation() {
    let page = parse(&BRACKET.replace("'Oblique'", "'<img src=x>'")).to_html("<b>.stp");
    let steps = "(() => {
        const canvas = document.querySelector('canvas');
        const pixels = () => canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height).data;
        const isOrange = () => pixels().some((red, at, all) => at % 4 == 0 && red > 200 && all[at + 2] < 60);
        const changes = (act) => { const before = canvas.toDataURL(); act(); return canvas.toDataURL() != before; };
        const pointer = (kind, clientX) => canvas.dispatchEvent(new PointerEvent(kind, { clientX, bubbles: true }));
        return {
            title: all('h1'), views: all('nav button'), images: document.images.length,
            third: all('tbody tr:nth-child(3) td')[2], atFirst: isOrange(),
            turned: changes(() => (pointer('pointerdown', 0), pointer('pointermove', 40), pointer('pointerup', 40))),
            zoomed: changes(() => canvas.dispatchEvent(new WheelEvent('wheel', { deltaY: -100 }))),
            viewed: changes(() => click('nav button:nth-child(2)')),
            chosen: (click('tbody tr:nth-child(2)'), isOrange()), movedTo: all('[aria-pressed=true]'),
            released: (click('tbody tr:nth-child(2)'), isOrange()),
        };
    })()";
    let expected = json!({
        "title": ["<b>.stp"], "views": ["Front", "<img src=x>", "All"], "images": 0,
        "third": "⌖ | ⌀0.15 Ⓜ | A | B", "atFirst": false,
        "turned": true, "zoomed": true, "viewed": true,
        "chosen": true, "movedTo": ["Front"], "released": false,
    });
    assert_eq!(evaluate(&page, "", steps), expected);
}

#[test]
#[ignore = "needs chromium on PATH"]
fn every_row_is_brought_into_view_and_no_text_is_ever_written_backwards() {
    let steps = format!(
        "const written = [];
        const write = pen.fillText.bind(pen);
        pen.fillText = (words, ...place) => {{
            const {{ a, b, c, d }} = pen.getTransform();
            written.push({{ words, isChosen: pen.globalAlpha == 1 && !!scene.row, a, area: a * d - b * c }});
            write(words, ...place);
        }};
        const opensOn = all('[aria-pressed=true]'), notice = all('#away');
        buttons.forEach((button) => button.click());
        {UNREADABLE_ROWS}
        const words = (test) => written.filter(test).map((it) => it.words);
        return {{
            opensOn, notice, unreadable, chosen: new Set(words((it) => it.isChosen)).size,
            mirrored: words((it) => it.area < -1e-9), upsideDown: words((it) => it.isChosen && it.a <= 0),
        }};"
    );
    let expected = json!({
        "opensOn": ["top"], "notice": ["1 annotation faces away: turn the part, or choose a row."],
        "unreadable": [], "chosen": 8, "mirrored": [], "upsideDown": [],
    });
    assert_eq!(on_page(&every_way(), &steps), expected);
}

#[test]
#[ignore = "needs chromium on PATH"]
fn a_datum_with_only_targets_highlights_them() {
    let steps = "click('tbody tr');
        const isInView = (it) => pixel(pointAt(it.marks[0].runs[0], 0)).every((at) => at > 0 && at < camera.width);
        const lit = scene.annotations.filter(isChosen).filter(facesViewer).filter(isInView);
        return [all('[aria-selected=true] td')[1], ...lit.map((it) => it.marks[0].text[0])];";
    assert_eq!(on_page(&every_way(), steps), json!(["datum", "K1", "K2"]));
}

#[test]
#[ignore = "needs chromium on PATH"]
fn fingers_and_keys_turn_move_and_zoom_and_a_resize_keeps_the_zoom() {
    let steps = "
        const touch = (kind, pointerId, clientX) => canvas.dispatchEvent(new PointerEvent(
            `pointer${kind}`, { pointerId, clientX, clientY: 300, pointerType: 'touch', bubbles: true }));
        const key = (key, more) => canvas.dispatchEvent(new KeyboardEvent('keydown', { key, ...more }));
        const effect = (act) => {
            const [axes, centre, scale] = [`${camera.axes}`, camera.centre, camera.scale];
            act();
            const factor = Math.round(100 * camera.scale / scale);
            if (factor != 100) return `${factor}%`;
            if (axes != `${camera.axes}`) return 'turned';
            return centre.some((it, axis) => Math.abs(it - camera.centre[axis]) > 1e-6) ? 'moved' : 'same';
        };
        const outline = (it) => (it.focus({ focusVisible: true }), getComputedStyle(it).outlineStyle);
        return {
            plus: effect(() => key('+')), fit: effect(() => key('0')), minus: effect(() => key('-')),
            browsers: effect(() => key('+', { ctrlKey: true })),
            arrow: effect(() => key('ArrowLeft')), shifted: effect(() => key('ArrowUp', { shiftKey: true })),
            finger: effect(() => (touch('down', 1, 100), touch('move', 1, 200))),
            pinch: effect(() => (touch('down', 2, 300), touch('move', 2, 400))),
            lifted: effect(() => (touch('up', 1, 200), touch('cancel', 2, 400), touch('move', 2, 0))),
            resized: effect(() => (byId('stage').style.width = '300px', dispatchEvent(new Event('resize')))),
            width: canvas.width, focus: [canvas, lines[0]].map(outline),
        };";
    let expected = json!({
        "plus": "125%", "fit": "80%", "minus": "80%", "browsers": "same", "arrow": "turned",
        "shifted": "moved", "finger": "turned", "pinch": "200%", "lifted": "same",
        "resized": "same", "width": 300, "focus": ["solid", "solid"],
    });
    assert_eq!(on_page(&parse(BRACKET), steps), expected);
}

/// Whether the window is 1,280 pixels wide, and the last column ends within it.
pub const COLUMNS_FIT: &str =
    "innerWidth == 1280 && byId('headings').lastChild.getBoundingClientRect().right <= 1280";

#[test]
#[ignore = "needs chromium on PATH"]
fn symbols_are_drawn_over_text_that_can_be_copied_and_long_cells_wrap() {
    let words = format!("4X {SYMBOLS} Ⓜ {}", "X".repeat(90));
    let steps = format!(
        "const cell = lines[0].children[2], written = [];
        getSelection().selectAllChildren(cell);
        pen.fillText = (words) => written.push(words);
        draw();
        // The note is over 400 units long.
        const isFitted = 400 * camera.scale < camera.width;
        const drawn = [...cell.querySelectorAll('[aria-hidden=true] path')].filter((it) => it.getTotalLength() > 0);
        return [`${{getSelection()}}`, drawn.length, written.join(''), isFitted, {COLUMNS_FIT}];"
    );
    let on_canvas = format!("4X  M {}", "X".repeat(90));
    let expected = json!([words, SYMBOLS.chars().count() + 1, on_canvas, true, true]);
    assert_eq!(on_page(&noting(&words), &steps), expected);
}
