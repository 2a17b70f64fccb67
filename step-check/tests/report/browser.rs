//! The HTML page, in headless Chromium. Each start of it takes a second, so a test asks many things.

use serde_json::{Value, json};
use step_check::Checked;
use step_check::report::{FileReport, Html};
use step_runtime::Id;

use crate::chromium::evaluate;
use crate::house::{FRONT, HOSTILE, NORTH, check, explanation, finding_on, house};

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
        file: (set('section', ''), click('#file-1'), all('#count')) }}"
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

/// 120 files in the folder `in`. The hundredth has 30 errors and a warning, and the fiftieth has 2
/// errors. Of the others, each even one has a warning and each odd one is clean.
fn folder_of_files() -> Html {
    let tall: String = (1..=30).map(|n| format!("#{n}=BOX(1.,200.);\n")).collect();
    let worst = check(&(tall + "#31=box(1.,1.);"));
    let second = check("#1=PROPERTY('',1.);#2=IFCOWNERHISTORY($);");
    let (odd, even) = (check("#1=BOX(1.,1.);"), check("#1=box(1.,1.);"));
    let mut html = Html::new();
    for n in 1..=120 {
        let checked = match n {
            100 => &worst,
            50 => &second,
            _ if n % 2 == 0 => &even,
            _ => &odd,
        };
        html.add(&FileReport::new(&format!("in/part{n}.ifc"), checked));
    }
    html
}

/// As `evaluate`, with more helpers. `seen` is `all` without what is hidden or folded away. `press`
/// does what Enter does to a link or a button. `isClear` says whether nothing covers an element's top.
fn ask(page: &str, fragment: &str, steps: &str) -> Value {
    let helpers = "const one = (selector) => document.querySelector(selector);
        const seen = (selector) => [...document.querySelectorAll(selector)]
          .filter((it) => it.checkVisibility()).map((it) => it.textContent);
        const press = (selector) => (one(selector).focus(), document.activeElement.click());
        const isClear = (node) => {
          const { left, top } = node.getBoundingClientRect();
          return node.contains(document.elementFromPoint(left + 9, top + 2));
        };
        const names = (count) => seen('td.name > :first-child').slice(0, count);";
    evaluate(page, fragment, &format!("(() => {{ {helpers} return {steps}; }})()"))
}

#[test]
#[ignore = "needs chromium on PATH"]
fn files_and_rules_come_worst_first_and_can_be_sorted() {
    let mut html = folder_of_files();
    html.add_unchecked("in/lost.ifc", "cannot read it");
    let steps = "{ title: all('h1, #file-totals'), worst: names(5), rows: seen('tbody tr').length,
        allRows: (press('#all-files'), seen('tbody tr').length),
        byName: (press('#by-name'), names(4)), reversed: (document.activeElement.click(), names(2)),
        sorted: [all('[aria-sort=descending]'), document.activeElement.id, location.hash],
        byKind: (press('#by-worst'), names(3)), byWarnings: (press('#by-warnings'), names(2)),
        rules: all('.item'), spread: all('.spread'), byCount: set('sort', 'count'),
        byFiles: set('sort', 'files'), rulesByName: set('sort', 'name'),
        fileGroups: (set('sort', ''), set('group', 'file').slice(0, 3)),
        chosen: (press('#file-49'), [names(9), all('#count'), document.activeElement.id]) }";
    let expected = json!({
        "title": ["121 files in in/", "2 with errors, 118 without"],
        "worst": ["lost.ifc", "part100.ifc", "part50.ifc", "part2.ifc", "part4.ifc"],
        "rows": 10,
        "allRows": 121,
        "byName": ["lost.ifc", "part1.ifc", "part2.ifc", "part3.ifc"],
        "reversed": ["part120.ifc", "part119.ifc"],
        "sorted": [["File"], "by-name", "#files=-name"],
        "byKind": ["lost.ifc", "part50.ifc", "part100.ifc"],
        "byWarnings": ["part100.ifc", "part2.ifc"],
        "rules": ["required", "Box.low", "Property.named", "nonstandard"],
        "spread": ["in 1 file", "in 1 file", "in 1 file", "in 59 files"],
        "byCount": ["nonstandard", "Box.low", "required", "Property.named"],
        "byFiles": ["nonstandard", "required", "Box.low", "Property.named"],
        "rulesByName": ["Box.low", "nonstandard", "Property.named", "required"],
        "fileGroups": ["part100.ifc", "part50.ifc", "part2.ifc"],
        "chosen": [["part50.ifc"], ["2 of 91"], "file-49"],
    });
    assert_eq!(ask(&html.to_page(), "", steps), expected);
}

#[test]
#[ignore = "needs chromium on PATH"]
fn printing_shows_every_file_and_finding_and_leaves_the_screen_as_it_was() {
    // A script cannot print, so it swaps the style sheet's media and sends the printer's events.
    let steps = "(() => {
        const rules = [...document.styleSheets[0].cssRules].filter((it) => it.media);
        const swapMedia = () => rules.forEach(({ media }) => media.mediaText =
          media.mediaText.replace(/print|screen/, (it) => it === 'print' ? 'screen' : 'print'));
        const shown = () => ['tbody tr', 'article', '.about pre', 'form'].map((it) => seen(it).length);
        const printed = () => {
          dispatchEvent(new Event('beforeprint')), swapMedia();
          const result = [shown(), seen('#filtered')];
          swapMedia(), dispatchEvent(new Event('afterprint'));
          return result;
        };
        one('#files').open = false;
        return { before: shown(), paper: printed(), after: shown(), filtered: (set('severity', 'error'), printed()) };
      })()";
    let expected = json!({
        "before": [0, 1, 0, 1],
        "paper": [[120, 91, 2, 0], [""]],
        "after": [0, 1, 0, 1],
        "filtered": [[2, 32, 2, 0], ["Only 32 of 91 findings are listed. The filters are: error."]],
    });
    assert_eq!(ask(&folder_of_files().to_page(), "", steps), expected);
}

#[test]
#[ignore = "needs chromium on PATH"]
fn counts_follow_the_filters_and_files_are_found_by_name() {
    let steps = "{ tiles: all('#sections b'), warnings: (set('severity', 'warning'), all('#sections b')),
        file: (set('severity', ''), set('file', '99'), all('#sections b')),
        choices: all('[name=severity] option'),
        tile: (press('#sections a:nth-child(2)'), [all('#sections b'), all('#count'), all('tbody td')]),
        searched: (set('section', ''), set('file', ''), set('q', 'PART50.'), [all('#sections b'), names(9)]),
        path: set('q', 'in/part50.ifc'), clean: (set('q', 'part77'), [names(9), all('#file-count')]) }";
    let expected = json!({
        "tiles": ["1", "30", "1", "59"],
        "warnings": ["0", "0", "0", "59"],
        "file": ["0", "30", "0", "1"],
        "choices": ["all", "error (30)", "warning (1)"],
        "tile": [
            ["0", "30", "0", "1"],
            ["30 of 91"],
            ["part100.ifc", "30", "0 of 1", "broken geometry", "ifc_house"],
        ],
        "searched": [["1", "0", "1", "0"], ["part50.ifc"]],
        "path": ["required", "Property.named"],
        "clean": [["part77.ifc"], ["1 of 120"]],
    });
    assert_eq!(ask(&folder_of_files().to_page(), "", steps), expected);
}

#[test]
#[ignore = "needs chromium on PATH"]
fn search_finds_all_that_a_card_shows_and_an_unexplained_one_says_what_to_do() {
    let mut checked = check(&house());
    finding_on(&mut checked, 10).because = explanation("high", "towering");
    finding_on(&mut checked, 2).caused_by = vec![Id(20)];
    finding_on(&mut checked, 2).tolerated = Some("nobody reads it");
    finding_on(&mut checked, 3).slip = Some("a sign is lost");
    let page = html(&[("a.ifc", &checked), ("b.ifc", &check(""))]).to_page();
    // Each line of each group is searched for, and must find that group.
    let steps = "(() => {
        const parts = '.item, .tag, .about pre, .about code, .message, .because, .facts > span';
        const lines = [...document.querySelectorAll('.group')].flatMap((group) => [...group.querySelectorAll(parts)]
          .map((it) => [group.querySelector('.item').textContent, it.textContent]));
        return { facts: lines.filter(([rule]) => rule === 'Property.named').map(([, line]) => line).slice(-5),
          lost: lines.filter(([rule, line]) => !set('q', line).includes(rule)),
          unexplained: set('q', '--explain all'), reason: set('q', 'nobody'), slip: set('q', 'sign lost') };
      })()";
    let expected = json!({
        "facts": [
            "a.ifc, line 3",
            format!("in IfcWall 'North wall' {NORTH}"),
            "follows from a fault in #20",
            "minor: nobody reads it",
            "For the reason, validate again with --explain all",
        ],
        "lost": [],
        "unexplained": ["size.positive", "Property.named"],
        "reason": ["Property.named"],
        "slip": ["size.positive"],
    });
    assert_eq!(ask(&page, "", steps), expected);
}

#[test]
#[ignore = "needs chromium on PATH"]
fn an_instance_link_takes_the_focus_stays_clear_of_the_bar_and_can_be_shared() {
    let shape = |n| format!("#{n}1=BOX(1.,200.);#{n}2=SHAPE((#{n}1));");
    let (first, second) = (check(&house()), check(&(1..=60).map(shape).collect::<String>()));
    let page = html(&[("a.ifc", &first), ("b.ifc", &second)]).to_page();
    // The bar is made taller, as a narrower window would make it.
    let steps = "(() => {
        one('[name=q]').style.flexBasis = '100%';
        set('q', 'low'), click('.findings .more');
        const link = 'article:nth-child(30) .message a';
        const covered = () => {
          scrollBy(0, one(link).getBoundingClientRect().top - 20);
          return !isClear(one(link));
        };
        return { coveredThenFocused: [covered(), (one(link).focus(), isClear(one(link)))],
          href: one(link).hash, opened: (press(link), [location.hash, document.activeElement.id]),
          clear: [isClear(one('aside')), isClear(one(link))],
          atEnd: (scrollTo(0, 1e6), isClear(one('aside'))),
          next: (press('aside li a'), [location.hash, document.activeElement.id]),
          closed: (dispatchEvent(new KeyboardEvent('keydown', { key: 'Escape' })),
            [location.hash, seen('aside'), document.activeElement === one(link), isClear(one(link))]) };
      })()";
    let (opened, next) =
        ("#q=low&instance=301&of=1&finding=29", "q=low&instance=302&via=301&of=1&finding=29");
    let expected = json!({
        "coveredThenFocused": [true, true],
        "href": opened,
        "opened": [opened, "instance"],
        "clear": [true, true],
        "atEnd": true,
        "next": [format!("#{next}"), "instance"],
        "closed": ["#q=low", [], true, true],
    });
    assert_eq!(ask(&page, "", steps), expected);

    let steps = "(() => {
        const paste = (address) => (history.pushState(null, '', address), dispatchEvent(new Event('hashchange')));
        return { panel: seen('aside h2, .trail'), focus: document.activeElement.id,
          card: seen('article[aria-current] .message'),
          clear: [isClear(one('aside')), isClear(one('article[aria-current]'))],
          back: (paste('#q=low'), [seen('aside'), all('article').length]),
          pasted: (paste('#instance=5&of=0'), seen('aside h2')),
          absent: (paste('#instance=<img>&of=0&finding=99&files=zebra'), seen('aside h2')),
          noFile: (paste('#instance=5&of=7'), seen('aside')) };
      })()";
    let expected = json!({
        "panel": ["#301 › #302", "#302 Shape", "b.ifc, line 2"],
        "focus": "instance",
        "card": ["#301, a Box: Box.low is broken"],
        "clear": [true, true],
        "back": [[], 40],
        "pasted": ["#5 IfcWall"],
        "absent": ["#<img>"],
        "noFile": [],
    });
    assert_eq!(ask(&page, next, steps), expected);
}

#[test]
#[ignore = "needs chromium on PATH"]
fn a_verdict_leads_the_page_of_one_file_and_is_in_the_table_of_several() {
    const VERDICT: &str = "It will not import, because of #3 & b.";
    let (faulty, clean) = (check(&house()), check(""));
    let with_verdict = |files: &[(&str, &Checked)]| {
        html(files).to_page().replacen(r#""verdict":null"#, &format!(r#""verdict":"{VERDICT}""#), 1)
    };
    let one = with_verdict(&[("a.ifc", &faulty)]);
    let steps = "[seen('h1 + * .verdict.error'), (click('.verdict a'), all('aside h2'))]";
    assert_eq!(ask(&one, "", steps), json!([[VERDICT], ["#3 Box"]]));
    let several = with_verdict(&[("a.ifc", &faulty), ("b.ifc", &clean)]);
    let steps = "[seen('.verdict'), seen('td .verdict'), (set('q', 'will not import'), names(9))]";
    assert_eq!(ask(&several, "", steps), json!([[VERDICT], [VERDICT], ["a.ifc"]]));
}

#[test]
fn the_page_needs_no_other_file_and_no_text_can_end_its_data() {
    let page = html(&[("a.ifc", &check(&house().replace("North wall", HOSTILE)))]).to_page();
    assert_eq!((page.matches("</script>").count(), page.matches("<!--").count()), (2, 0));
    assert!(page.contains("default-src 'none'") && !page.contains("://"));
}
