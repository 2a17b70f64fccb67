//! What `check` says of a random rule is true of every instance that the declarations allow.

use express_model::{Code, Loader};
use expressc_tests::{first_seed, interpreted};
use fastrand::Rng;
use step_runtime::Model;

use crate::file;

const RULES: u64 = 1500;

/// Each `<kind>` stands for one of that kind's choices. The first few of those have no more in them.
const GRAMMAR: &[(&str, usize, &[&str])] = &[
    (
        "<test>",
        7,
        &[
            "flag",
            "EXISTS(maybe)",
            "(look = red)",
            "(look <> green)",
            "('S.BOLT' IN TYPEOF(held))",
            "('S.NUT' IN TYPEOF(held))",
            "('S.SPARE' IN TYPEOF(held))",
            "(<number> <order> <number>)",
            "(<number> <order> <number>)",
            "(<number> <order> <number>)",
            "(<test> AND <test>)",
            "(<test> OR <test>)",
            "(<test> XOR <test>)",
            "(NOT <test>)",
            "(<test> = <test>)",
            "EXISTS(<number>)",
            "{<number> <= <number> < <number>}",
            "(<number> IN [0, 1])",
            "(<number> IN few)",
            "(<number> IN [<number>, 2])",
            "judge(<number>, <number>)",
        ],
    ),
    (
        "<number>",
        9,
        &[
            "n",
            "maybe",
            "0",
            "1",
            "2",
            "few[1]",
            "few[2]",
            "SIZEOF(few)",
            "held\\bolt.size",
            "(<number> + <number>)",
            "(<number> - 1)",
            "(<number> * <number>)",
            "(-<number>)",
            "(<number> / <number>)",
            "ABS(<number>)",
            "(<number> ** 2)",
            "NVL(<number>, <number>)",
            "few[<number>]",
            "SIZEOF(QUERY(k <* few | (k <order> <number>) OR <test>))",
            "SIZEOF(['S.BOLT', 'S.NUT'] * TYPEOF(held))",
            "SIZEOF(['S.BOLT', 'S.SPARE'] * TYPEOF(held))",
        ],
    ),
    ("<order>", 6, &["<", "<=", "=", "<>", ">=", ">"]),
    (
        "<step>",
        3,
        &[
            "a := a + 1;",
            "b := 0;",
            "RETURN (a <order> b);",
            "IF <local> <order> <local> THEN <step> ELSE <step> END_IF;",
            "IF EXISTS(<local>) THEN <step> <step> END_IF;",
            "a := <local>;",
            "REPEAT i := 1 TO <local>; <step> b := b + i; END_REPEAT;",
            "CASE <local> OF 0 : <step> 1, 2 : <step> END_CASE;",
        ],
    ),
    ("<local>", 5, &["a", "b", "0", "1", "a - b"]),
];

fn expanded(text: &str, depth: usize, rng: &mut Rng) -> String {
    let gaps = GRAMMAR.iter().filter_map(|kind| Some((text.find(kind.0)?, kind)));
    let Some((at, &(gap, leaves, choices))) = gaps.min_by_key(|(at, _)| *at) else {
        return text.to_owned();
    };
    let choice = choices[rng.usize(..if depth == 0 { leaves } else { choices.len() })];
    let filled = expanded(choice, depth.saturating_sub(1), rng);
    [&text[..at], &filled, &expanded(&text[at + gap.len()..], depth, rng)].concat()
}

fn loader(rule: &str, body: &str) -> Loader {
    let text = format!(
        "SCHEMA s; TYPE colour = ENUMERATION OF (red, green); END_TYPE;
         TYPE small = INTEGER; WHERE {{-1 <= SELF <= 2}}; END_TYPE;
         ENTITY part SUPERTYPE OF (ONEOF (bolt, nut)); END_ENTITY; ENTITY nut SUBTYPE OF (part); END_ENTITY;
         ENTITY bolt SUBTYPE OF (part); size : small; END_ENTITY; ENTITY spare SUBTYPE OF (part); END_ENTITY;
         ENTITY kit; n : small; maybe : OPTIONAL INTEGER; few : LIST [1:2] OF small; flag : LOGICAL;
           look : colour; held : part; WHERE {rule}; END_ENTITY;
         FUNCTION judge(a, b : NUMBER) : LOGICAL; {body} RETURN (a > 0); END_FUNCTION; END_SCHEMA;"
    );
    Loader::new().text("s.exp", text)
}

fn population(rng: &mut Rng) -> String {
    let attributes: [&[&str]; 6] = [
        &["-1", "0", "1", "2"],
        &["$", "-3", "0", "1", "2", "3"],
        &["(0)", "(1)", "(2)", "(-1,0)", "(1,1)", "(2,0)", "(1,2)"],
        &[".T.", ".F.", ".U."],
        &[".RED.", ".GREEN."],
        &["#1", "#2", "#3", "#4", "#5", "#6"],
    ];
    let kits: String = (10..200)
        .map(|id| {
            format!("#{id}=KIT({});", attributes.map(|all| all[rng.usize(..all.len())]).join(","))
        })
        .collect();
    let parts = "#1=PART();#2=BOLT(0);#3=NUT();#4=SPARE();#5=(BOLT(2)PART()SPARE());#6=(NUT()PART()SPARE());";
    file("S", &(parts.to_owned() + &kits))
}

#[test]
fn no_instance_contradicts_a_verdict_on_a_rule() {
    let mut verdicts = 0;
    for seed in first_seed()..first_seed() + RULES {
        let rng = &mut Rng::with_seed(seed);
        let (rule, body) = (expanded("<test>", 3, rng), expanded("<step> <step>", 2, rng));
        let found = loader(&rule, &body).check().unwrap().diagnostics;
        let never_false = found.iter().filter_map(|found| match found.code {
            Code::NeverFails => Some(rule.clone()),
            Code::NeverHolds => Some(format!("NOT {rule}")),
            _ => None,
        });
        for test in never_false {
            verdicts += 1;
            let schema = interpreted(loader(&test, &body).plain(true));
            let data = population(rng);
            let report = Model::parse(&schema, &data).unwrap().validate();
            let broken = report.findings.iter().find(|it| it.code == step_runtime::Code::Where);
            let record = broken.and_then(|it| {
                data.split(';')
                    .find(|record| record.starts_with(&format!("{}=", it.instance.unwrap())))
            });
            assert!(
                broken.is_none(),
                "seed {seed}: {record:?} breaks {test}, where judge is {body}"
            );
        }
    }
    assert!(verdicts > RULES / 20, "only {verdicts} rules had a verdict");
}
