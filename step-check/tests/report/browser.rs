//! The HTML page, in headless Chromium. Each start of it takes a second, so a test asks many things.

use serde_json::json;
use step_check::Checked;
use step_check::report::{FileReport, Html};
use step_runtime::Id;

use crate::chromium::evaluate;
use crate::house::{FRONT, HOSTILE, check, explanation, finding_on, house};

fn html(files: &[(&str, &Checked)]) -> Html {
    let mut html = Html::new();
    files.iter().for_each(|(name, checked)| html.add(&FileReport::new(name, checked)));
    html
}

#[test]
#[ignore = "needs chromium on PATH"]
fn findings_are_searched_filtered_and_grouped() {
    let mut checked = check(&house());
    finding_on(&mut checked, 10).because = explanation("high", "towering");
    // More steps than a text report has room for.
    let steps = &mut finding_on(&mut checked, 10).because.as_mut().unwrap().steps;
    for number in 0..30 {
        steps.push(steps[0].clone());
        steps[number + 1].value = format!("step {number}.");
    }
    finding_on(&mut checked, 2).caused_by = vec![Id(20)];
    let mut html = html(&[("a.ifc", &checked), ("b.ifc", &check("#1=box(1.,1.);"))]);
    html.add_unchecked("c.ifc", "cannot read c.ifc");
    let steps = format!(
        "{{ fromAddress: all('.item'), summary: all('#summary p'),
        all: set('severity', ''), explained: all('.because').map((it) => [it.includes('towering'), it.includes('step 29.')]),
        inExplanation: set('q', 'TOWERING'), byGlobalId: set('q', '{FRONT}'), byId: set('q', '#2'),
        nothing: set('q', 'zebra'), direct: (set('q', ''), set('direct', true)),
        byOwner: (set('direct', false), set('group', 'owner')), totals: all('.total'),
        tile: (click('#sections a:nth-child(2)'), all('.total')), address: location.hash,
        file: (set('section', ''), click('#files tr:nth-child(3) a'), all('#count')) }}"
    );
    let expected = json!({
        "fromAddress": ["nonstandard"],
        "summary": ["4 errors, 1 warning in 14 instances", "Not checked: 1 file"],
        "all": ["required", "size.positive", "Box.low", "Property.named", "nonstandard"],
        "explained": [[true, false], [true, true]],
        "inExplanation": ["Box.low"],
        "byGlobalId": ["Box.low"],
        "byId": ["Property.named"],
        "nothing": [],
        "direct": ["required", "size.positive", "Box.low", "nonstandard"],
        "byOwner": ["No product", "IfcWall 'North wall'", "IfcDoor 'Front door'"],
        "totals": ["2", "2", "1"],
        "tile": ["1", "1"],
        "address": "#section=broken+geometry&group=owner",
        "file": ["1 of 5"],
    });
    assert_eq!(evaluate(&html.to_page(), "severity=warning", &steps), expected);
}

#[test]
#[ignore = "needs chromium on PATH"]
fn instances_link_to_what_they_use_and_text_stays_text() {
    let checked = check(&house().replace("North wall", HOSTILE));
    let page = html(&[("<img src=y>.ifc", &checked)]).to_page();
    let steps = "{ title: all('h1'), wall: (click('.facts a'), all('aside h2, aside td')),
        links: all('aside td a'), shape: (click('aside td a'), all('aside h2, aside li')),
        box: (click('aside td a'), all('aside h2, aside th, aside td')), trail: all('.trail a'),
        back: (click('.trail a'), all('aside h2')), images: document.images.length }";
    let name = "'</script><img src=x>&amp;]]><!-- \x1b[2J\u{FFFD}\u{FFFF} #1'";
    let expected = json!({
        "title": ["<img src=y>.ifc"],
        "wall": ["#5 IfcWall", "'0000000000000000000Wal'", "$", name, "#4 Shape"],
        "links": ["#4"],
        "shape": ["#4 Shape", "#5 IfcWall"],
        "box": ["#3 Box", "across", "-4.5", "high", "2."],
        "trail": ["#5", "#4"],
        "back": ["#5 IfcWall"],
        "images": 0,
    });
    assert_eq!(evaluate(&page, "q=size.positive", steps), expected);
}

#[test]
#[ignore = "needs chromium on PATH"]
fn of_fifty_thousand_findings_few_are_built_and_all_are_searched() {
    let wall = |n| {
        format!("#{n}1=BOX(0.,1.);#{n}2=SHAPE((#{n}1));#{n}3=IFCWALL('{n}',$,'Wall {n}.',#{n}2);")
    };
    let checked = check(&(1..=50_000).map(wall).collect::<String>());
    let steps = "{ count: all('#count'), built: all('article').length,
        more: (click('.findings .more'), all('article').length),
        owners: set('group', 'owner').length, isSmall: document.querySelectorAll('*').length < 1500,
        last: set('q', 'wall 50000.'), box: (click('.message a'), all('aside h2')) }";
    let expected = json!({
        "count": ["50,000 of 50,000"],
        "built": 20,
        "more": 40,
        "owners": 100,
        "isSmall": true,
        "last": ["IfcWall 'Wall 50000.'"],
        "box": ["#500001 Box"],
    });
    assert_eq!(evaluate(&html(&[("a.ifc", &checked)]).to_page(), "", steps), expected);
}

#[test]
fn the_page_needs_no_other_file_and_no_text_can_end_its_data() {
    let page = html(&[("a.ifc", &check(&house().replace("North wall", HOSTILE)))]).to_page();
    assert_eq!((page.matches("</script>").count(), page.matches("<!--").count()), (2, 0));
    assert!(page.contains("default-src 'none'") && !page.contains("://"));
}
