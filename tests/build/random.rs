//! A schema of seeded random expressions and functions over the entities of `data/random.stp`.

use std::fmt::Write as _;

const DECLARATIONS: &str = "SCHEMA random;
TYPE grade = ENUMERATION OF (low, middle, high); END_TYPE;
TYPE distance = REAL; END_TYPE;
TYPE label = STRING; END_TYPE;
TYPE anything = SELECT (distance, label, node); END_TYPE;
ENTITY node; weight : OPTIONAL INTEGER; next : OPTIONAL node; END_ENTITY;
ENTITY heavy SUBTYPE OF (node); END_ENTITY;
";

const ATTRIBUTES: &str = "ENTITY probe;
  n : OPTIONAL INTEGER; r : OPTIONAL REAL; s : OPTIONAL STRING; flag : OPTIONAL LOGICAL;
  level : OPTIONAL grade; choice : OPTIONAL anything; head : OPTIONAL node;
  row : OPTIONAL LIST OF INTEGER; heap : OPTIONAL BAG OF INTEGER; few : OPTIONAL SET OF INTEGER;
  nodes : OPTIONAL SET OF node;
";

const FUNCTIONS: usize = 25;
const DERIVED: usize = 60;
const RULES: usize = 200;

/// Each `{x}` in a production is a smaller phrase of that sort; `{v}` is a fresh variable.
fn productions(sort: char, is_leaf: bool) -> &'static [&'static str] {
    match (sort, is_leaf) {
        ('n', true) => {
            &["0", "1", "2", "-3", "2.5", "n", "r", "9223372036854775807", "head.weight"]
        }
        ('n', false) => &[
            "({n} + {n})",
            "({n} - {n})",
            "({n} * {n})",
            "({n} / {n})",
            "(-({n}))",
            "({n} ** 2)",
            "({n} DIV {n})",
            "({n} MOD {n})",
            "ABS({n})",
            "SQRT({n})",
            "NVL({n}, {n})",
            "SIZEOF({a})",
            "HIINDEX({a})",
            "row[{n}]",
            "LENGTH({s})",
            "{e}.weight",
            "{f}({n}, row)",
            "SIZEOF(['RANDOM.NODE', 'RANDOM.HEAVY'] * TYPEOF({e}))",
            "SIZEOF(USEDIN({e}, ''))",
            "SIZEOF(USEDIN({e}, 'RANDOM.HEAVY.NEXT'))",
            "SIZEOF(QUERY({v} <* {a} | {v} > {n}))",
        ],
        ('s', true) => &["''", "'ab'", "s"],
        ('s', false) => &["({s} + {s})", "s[{n}]", "s[1:{n}]", "NVL({s}, {s})"],
        ('e', true) => &["head", "nodes[1]"],
        ('e', false) => &["{e}.next", "nodes[{n}]", "{e}\\heavy.next", "NVL({e}, {e})"],
        ('a', true) => &["heap", "few"],
        ('a', false) => &[
            "({a} + {n})",
            "({a} + {a})",
            "({a} - {a})",
            "({a} * {a})",
            "({a} - {n})",
            "({a} + [{n}, {n} : 2])",
            "QUERY({v} <* {a} | ({v} <> {n}) OR {c})",
        ],
        (_, true) => {
            &["flag", "TRUE", "FALSE", "UNKNOWN", "EXISTS(n)", "('RANDOM.LABEL' IN TYPEOF(choice))"]
        }
        (_, false) => &[
            "({c} AND {c})",
            "({c} OR {c})",
            "({c} OR {c} OR {c})",
            "({c} XOR {c})",
            "(NOT {c})",
            "({c} = {c})",
            "({n} < {n})",
            "({n} = {n})",
            "({n} >= {n})",
            "({s} <> {s})",
            "({s} < {s})",
            "({s} LIKE '*b')",
            "({n} IN {a})",
            "({n} IN [1, 2, 3])",
            "({e} :=: {e})",
            "({e} = {e})",
            "({e} IN nodes)",
            "({a} <= {a})",
            "({a} = {a})",
            "EXISTS({e})",
            "(level > low)",
            "({0 <= {n} < {n}})",
            "('RANDOM.HEAVY' IN TYPEOF({e}))",
            "VALUE_UNIQUE({a})",
            "(SIZEOF(QUERY({v} <* nodes | ({v}.weight > {n}) AND {c})) = 0)",
            "(SIZEOF(QUERY({v} <* {a} | {v} = {n})) > 0)",
        ],
    }
}

/// In a function, `{k}` is a test and `{b}` a statement within a loop.
fn statement_productions(sort: char, is_leaf: bool) -> &'static [&'static str] {
    match (sort, is_leaf) {
        ('k', _) => {
            &["total > x", "ODD(total)", "items[x] = 2", "total < 9", "x IN items", "NOT (x > 1)"]
        }
        (_, true) => &[
            "total := total + 1;",
            "total := total * 2 - x;",
            "items := items + total;",
            "x := x - 1;",
            "items[1] := total;",
            "INSERT(items, x, 0);",
            "REMOVE(items, 1);",
            "ESCAPE;",
            "SKIP;",
            "RETURN (total);",
        ],
        (_, false) => &[
            "{b} {b}",
            "IF {k} THEN {b} END_IF; {b}",
            "IF {k} THEN {b} ELSE {b} END_IF;",
            "REPEAT {v} := 1 TO 3 UNTIL {k}; {b} total := total + {v}; END_REPEAT;",
            "REPEAT {v} := 4 TO 1 BY -2 WHILE {k}; {b} END_REPEAT;",
            "CASE total MOD 3 OF 0 : BEGIN {b} END; 1, 2 : BEGIN {b} END; END_CASE;",
        ],
    }
}

struct Phrases {
    rng: fastrand::Rng,
    variables: usize,
}

impl Phrases {
    fn phrase(&mut self, sort: char, depth: usize) -> String {
        let is_leaf = depth == 0 || self.rng.u8(..5) == 0;
        let choices =
            if "bk".contains(sort) { statement_productions } else { productions }(sort, is_leaf);
        self.variables += 1;
        let (mut rest, variable) = (choices[self.rng.usize(..choices.len())], self.variables);
        let mut text = String::new();
        while !rest.is_empty() {
            let taken = if let [b'{', sort, b'}', ..] = *rest.as_bytes() {
                text += &match sort {
                    b'v' => format!("v{variable}"),
                    b'f' => format!("f{}", self.rng.usize(..FUNCTIONS)),
                    _ => self.phrase(sort.into(), depth.saturating_sub(1)),
                };
                3
            } else {
                text += &rest[..1];
                1
            };
            rest = &rest[taken..];
        }
        text
    }
}

pub fn schema(seed: u64) -> String {
    let mut phrases = Phrases { rng: fastrand::Rng::with_seed(seed), variables: 0 };
    let mut text = DECLARATIONS.to_owned();
    for number in 0..FUNCTIONS {
        let _ = writeln!(
            text,
            "FUNCTION f{number}(x : NUMBER; items : LIST OF NUMBER) : NUMBER;
               LOCAL total : NUMBER := 0; END_LOCAL;
               REPEAT round := 1 TO 3; {} END_REPEAT;
               RETURN (total * 100 + NVL(SIZEOF(items), 50));
             END_FUNCTION;",
            phrases.phrase('b', 4)
        );
    }
    text = text + ATTRIBUTES + "DERIVE\n";
    for number in 0..FUNCTIONS {
        let _ = writeln!(text, "  call{number} : NUMBER := f{number}(n, row);");
    }
    for number in 0..DERIVED {
        let (sort, ty) = [('n', "NUMBER"), ('a', "BAG OF NUMBER"), ('s', "STRING")][number % 3];
        let _ = writeln!(text, "  value{number} : {ty} := {};", phrases.phrase(sort, 3));
    }
    text += "WHERE\n";
    for number in 0..RULES {
        let _ = writeln!(text, "  rule{number} : {};", phrases.phrase('c', 4));
    }
    text + "END_ENTITY;\nEND_SCHEMA;\n"
}
