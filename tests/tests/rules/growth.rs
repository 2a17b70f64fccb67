//! Rules that are quadratic or exponential as they are written take linear time, and still find faults.

use expressc_tests::{BackEnds, assert_linear, errors};
use step_runtime::{Id, Options};

/// The records of a file of a given size.
type Shape = fn(u32) -> String;

fn file(records: &str) -> String {
    crate::file("GROWTH", records)
}

fn each(count: u32, record: impl Fn(u32) -> String) -> String {
    (1..=count).map(record).collect()
}

fn one_part_in_many(count: u32) -> String {
    "#1=PART('screw',$);".to_owned()
        + &each(count, |n| format!("#{n}0=PART('p{n}','n{n}');#{n}1=LINK(#{n}0,#1);"))
}

/// Each level holds the one below it three times, so there are 3^`count` paths.
fn levels(count: u32) -> String {
    let links = |n| each(3, |link| format!("#{n}{link}=LINK(#{}0,#{n}0);", n + 1));
    each(count + 1, |n| format!("#{n}0=PART('p{n}',$);")) + &each(count, links)
}

/// The parts differ only by name, or are alike with a `note`, or with none, so that `=` is UNKNOWN.
fn stacks(count: u32, name: fn(u32) -> u32, note: &str) -> String {
    each(count, |n| format!("#{n}0=PART('p{}',{note});#{n}1=STACK((#{n}0));", name(n)))
}

/// The `n`th order of the numbers 1 to 7.
fn permutation(mut n: u32) -> String {
    let mut left: Vec<_> = (1..=7).map(|it| it.to_string()).collect();
    let mut next = |size| {
        let position = n % size;
        n /= size;
        left.remove(position as usize)
    };
    format!("({})", (1..=7).rev().map(&mut next).collect::<Vec<_>>().join(","))
}

fn routes(count: u32) -> String {
    each(count, |n| format!("#{n}=ROUTE({});", permutation(n)))
}

#[test]
fn ten_times_the_size_takes_about_ten_times_the_steps() {
    let schema = BackEnds::of("growth");
    let shapes: [(&str, Shape); 6] = [
        ("one part in many", one_part_in_many),
        ("levels", levels),
        ("stacks that differ", |count| stacks(count, |n| n, "''")),
        ("equal stacks", |count| stacks(count, |_| 0, "''")),
        ("stacks that may be equal", |count| stacks(count, |_| 0, "$")),
        ("routes", routes),
    ];
    for (name, shape) in shapes {
        let [small, tenfold] = [40, 400].map(|count| schema.models(file(&shape(count))));
        for (small, tenfold) in small.iter().zip(&tenfold) {
            assert_linear(small, tenfold, name);
        }
    }
}

#[test]
fn a_cycle_is_found_above_any_number_of_paths() {
    let records = levels(40) + "#1=PART('lid',$);#2=LINK(#1,#410);#3=LINK(#410,#1);";
    let report = BackEnds::of("growth").validate(file(&records), &Options::new());
    let found = errors(&report);
    let count = |rule| found.iter().filter(|error| error.ends_with(rule)).count();
    let counts = [count("where link.no_cycle"), count("where link.no_loop"), found.len() / 2];
    assert_eq!(counts, [3 * 40 + 2; 3], "{found:?}");
}

#[test]
fn a_dangling_parent_does_not_bring_back_every_path() {
    // That rule's function is UNKNOWN above the gap, so it has no fast path there.
    let options = Options::new().allow("link.no_loop");
    let report =
        BackEnds::of("growth").validate(file(&(levels(40) + "#2=LINK(#9,#410);")), &options);
    assert!(errors(&report).iter().all(|error| error.starts_with("#2 ")), "{:?}", errors(&report));
}

#[test]
fn each_finding_on_shared_users_has_its_witnesses() {
    let records = one_part_in_many(12).replace("'p3'", "'spare'").replace("'p5'", "'kit'");
    let records = records.replace("'p6'", "'kit'");
    let report = BackEnds::of("growth").verified(file(&records), &Options::new());
    for (rule, witnesses) in [("link.no_spare", &[Id(31)][..]), ("link.one_kit", &[Id(51), Id(61)])]
    {
        let findings = report.findings.iter().filter(|it| it.rule.as_deref() == Some(rule));
        assert_eq!(findings.map(|it| &it.witnesses[..]).collect::<Vec<_>>(), [witnesses; 12]);
    }
}

#[test]
fn a_join_by_value_compares_through_references_and_not_through_unset_values() {
    let schema = BackEnds::of("growth");
    let found =
        |records: String| errors(&schema.verified(file(&records), &Options::new().allow("names")));
    assert_eq!(found(stacks(30, |n| n % 29, "''")), ["global stacks_differ.in_pairs"]);
    assert_eq!(found(stacks(30, |n| n % 29, "$")), [""; 0]);
    assert_eq!(found(stacks(30, |n| n, "''")), [""; 0]);
}

#[test]
fn lists_in_another_order_are_distinct_and_in_the_same_order_are_not() {
    let rows = |last| each(200, |n| permutation(n) + ",") + &permutation(last);
    let records = format!(
        "{}#201=ROUTE({});#202=TABLE(({}));#203=TABLE(({}));",
        routes(200),
        permutation(77),
        rows(201),
        rows(77)
    );
    let report = BackEnds::of("growth").verified(file(&records), &Options::new());
    let found: Vec<_> = report.errors().map(|it| (it.instance, it.rule.as_deref())).collect();
    let expected =
        [(Some(Id(201)), Some("route.once")), (Some(Id(203)), None), (None, Some("routes.differ"))];
    assert_eq!(found, expected);
}
