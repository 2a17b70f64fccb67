//! One sentence of an explanation, and how several are put together.

use express_model::ir::Node;

use crate::trace::Scope;
use crate::words::{NO_VALUE, NOT_SET, distinct, in_express, listed};

/// How many alternatives of an `OR` are kept.
const MOST_ALTERNATIVES: usize = 8;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Verb {
    Be,
    Have,
    Hold,
    Match,
}

/// What a rule asks of something: `#3.weight` must `be` `at most 50.0`.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Demand {
    pub subject: String,
    pub is_negated: bool,
    pub verb: Verb,
    /// Any of these would do.
    pub objects: Vec<String>,
}

impl Demand {
    pub fn new(subject: String, want: bool, verb: Verb, object: String) -> Self {
        Self { subject, is_negated: !want, verb, objects: vec![object] }
    }

    fn forms(&self) -> [&'static str; 3] {
        match self.verb {
            Verb::Be => ["be", "is", "is not"],
            Verb::Have => ["have", "has", "does not have"],
            Verb::Hold => ["hold", "holds", "does not hold"],
            Verb::Match => ["match", "matches", "does not match"],
        }
    }

    fn as_requirement(&self) -> String {
        let (verb, not) = (self.forms()[0], if self.is_negated { "not " } else { "" });
        format!("{} must {not}{verb} {}", self.subject, listed(&self.objects, "or"))
    }

    /// Merges `other` into this demand if only the object differs, giving "must be a or b". Returns
    /// whether it did.
    pub fn absorb(&mut self, other: &Self) -> bool {
        let is_alike = (&self.subject, self.verb) == (&other.subject, other.verb)
            && !self.is_negated
            && !other.is_negated;
        if is_alike {
            self.objects = distinct(self.objects.iter().chain(&other.objects).cloned());
        }
        is_alike
    }

    pub fn as_statement(&self) -> String {
        let verb = self.forms()[1 + usize::from(self.is_negated)];
        format!("{} {verb} {}", self.subject, listed(&self.objects, "or"))
    }
}

/// What a claim is to the reader, when it is one of several alternatives.
///
/// EXPRESS has no "if", so rules say "A implies B" as `NOT A OR B`. The reader wants B as the thing
/// to mend and A as the reason that it applies.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// Something to mend.
    Fault,
    /// "Must not be set", "must not be a curve": a premise, unless there is nothing else to mend.
    Premise,
    /// "Must have no members": a premise if another alternative follows it.
    PremiseUnlessLast,
    /// True, and worth knowing.
    Fact,
}

/// How a claim follows the one before it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Link {
    First,
    And,
    Or,
    Given,
    /// What is needed too, once the claim that this is under has been met.
    Then,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Wording {
    /// The claim's fact, and no more.
    Fact,
    /// What is asked, and the words that follow its "but": `is 70.25`.
    Unmet(Demand, String),
    /// A step on the way to a fault, which the claim's reasons give: `#3.items has #5, a face`.
    Lead(String),
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Claim {
    /// The part of the rule, in EXPRESS.
    pub expression: String,
    pub wording: Wording,
    /// What is so, as a statement that stands alone.
    pub fact: String,
    pub role: Role,
    pub link: Link,
    pub reasons: Vec<Claim>,
}

impl Claim {
    /// `None` once the budget is spent, since the values in `fact` may then be wrong.
    pub fn fact<'m>(node: Node<'m>, scope: &Scope<'m>, fact: String) -> Option<Self> {
        let (expression, role, link) = (in_express(node, scope), Role::Fact, Link::First);
        let claim =
            Self { expression, wording: Wording::Fact, fact, role, link, reasons: Vec::new() };
        (!scope.inquiry.cx.is_halted()).then_some(claim)
    }

    /// `demand` is not met, as its subject is what `found` says: `is 70.25`.
    pub fn unmet<'m>(
        node: Node<'m>,
        scope: &Scope<'m>,
        demand: Demand,
        found: String,
    ) -> Option<Self> {
        let claim = Self::fact(node, scope, format!("{} {found}", demand.subject))?;
        Some(Self { wording: Wording::Unmet(demand, found), role: Role::Fault, ..claim })
    }

    pub fn because(self, reasons: Vec<Self>) -> Self {
        Self { reasons, ..self }
    }

    /// Keeps what is the case, and drops what the rule asked for.
    pub fn into_fact(mut self) -> Self {
        let further = self.reasons.iter().position(|it| it.link == Link::Then);
        self.reasons.truncate(further.unwrap_or(usize::MAX));
        Self { wording: Wording::Fact, role: Role::Fact, ..self }
    }

    /// Whether its subject has no value, as `#3.axis.dim` has none when `#3.axis` is not set.
    pub fn is_about_missing_value(&self) -> bool {
        self.fact.contains(NO_VALUE)
    }

    pub fn sentence(&self) -> String {
        let (demand, found) = match &self.wording {
            Wording::Fact => return self.fact.clone(),
            Wording::Lead(lead) => return lead.clone(),
            Wording::Unmet(demand, found) => (demand, found),
        };
        let repeats = |start| found.strip_prefix(start) == demand.objects.first().map(|it| &**it);
        let found = match demand.is_negated {
            true if repeats("is ") => "it is",
            false if repeats("is not ") => "it is not",
            _ => found,
        };
        format!("{}, but {found}", demand.as_requirement())
    }

    /// Merges an alternative that differs only in its object, or only in what is not set.
    fn absorb(&mut self, other: &Self) -> bool {
        if self.sentence() == other.sentence() {
            return true;
        }
        let (Wording::Unmet(mine, found), Wording::Unmet(theirs, also_found)) =
            (&mut self.wording, &other.wording)
        else {
            return false;
        };
        let are_unset = also_found == NOT_SET && [NOT_SET, NONE_SET].contains(&&**found);
        if are_unset && (mine.verb, &mine.objects) == (theirs.verb, &theirs.objects) {
            mine.subject = format!("{} or {}", mine.subject.replace(" or ", ", "), theirs.subject);
            *found = NONE_SET.to_owned();
        } else if found != also_found || self.reasons != other.reasons || !mine.absorb(theirs) {
            return false;
        }
        self.expression = format!("{}; {}", self.expression, other.expression);
        true
    }

    /// Whether this claim is about an attribute of what `premise` is about, or uses it. The reader
    /// of `#3.axis.dim must be 3` need not be told that `#3.axis` is set.
    fn implies_premise(&self, premise: &Self) -> bool {
        let Wording::Unmet(Demand { subject, objects, .. }, _) = &premise.wording else {
            return false;
        };
        let sentence = self.sentence();
        let mut uses = sentence.match_indices(subject.as_str());
        let only_asks_for_presence = objects == &["set"] || objects == &["no member"];
        subject.contains('.')
            && uses.any(|(at, _)| match sentence[at + subject.len()..].chars().next() {
                Some('.' | '[') => true,
                Some(',' | ')') => only_asks_for_presence,
                _ => false,
            })
    }
}

const NONE_SET: &str = "none is set";

/// Arranges the alternatives of an `OR`: first those to fix, joined by "or", then the premises
/// under "given that".
pub fn arrange_alternatives(claims: Vec<Claim>) -> Vec<Claim> {
    let last = claims.iter().rposition(|it| it.role != Role::Fact);
    let is_fault = |at: usize, claim: &Claim| {
        claim.role == Role::Fault || (claim.role == Role::PremiseUnlessLast && Some(at) == last)
    };
    let has_fault = claims.iter().enumerate().any(|(at, claim)| is_fault(at, claim));
    let (mut faults, mut facts) = (Vec::<Claim>::new(), Vec::new());
    for (at, claim) in claims.into_iter().enumerate() {
        if !is_fault(at, &claim) && (has_fault || Some(at) != last) {
            facts.push(claim);
        } else if !faults.iter_mut().any(|earlier| earlier.absorb(&claim)) {
            let link = if faults.is_empty() { Link::First } else { Link::Or };
            faults.push(Claim { link, ..claim });
        }
    }
    faults.truncate(MOST_ALTERNATIVES);
    add_context(&mut faults, facts);
    faults
}

/// Adds one claim that starts "given that", with those of `facts` that `claims` do not state.
pub fn add_context(claims: &mut Vec<Claim>, facts: impl IntoIterator<Item = Claim>) {
    for fact in facts {
        if claims.iter().any(|it| it.fact.contains(&fact.fact) || it.implies_premise(&fact)) {
            continue;
        }
        let link = if claims.is_empty() { Link::First } else { Link::Given };
        match claims.last_mut().filter(|last| last.link == Link::Given) {
            Some(given) => {
                given.fact = format!("{}, and {}", given.fact, fact.fact);
                given.expression = format!("{}; {}", given.expression, fact.expression);
            }
            None => claims.push(Claim { link, reasons: Vec::new(), ..fact.into_fact() }),
        }
    }
}

/// Joins claims that are all true with "and".
pub fn all_of(claims: impl IntoIterator<Item = Claim>) -> Vec<Claim> {
    let mut all: Vec<Claim> = Vec::new();
    for claim in claims {
        if all.iter().all(|earlier| earlier.sentence() != claim.sentence()) {
            let is_second = claim.link == Link::First && !all.is_empty();
            all.push(Claim { link: if is_second { Link::And } else { claim.link }, ..claim });
        }
    }
    all
}
