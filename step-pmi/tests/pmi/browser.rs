//! The page, in headless Chromium.

use serde_json::json;

use crate::chromium::evaluate;
use crate::support::{BRACKET, parse};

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
