//! Leaves out one attribute, rule or statement for each syntax error, and keeps the names that it
//! declares. A missing `;` is supplied, and a misspelt keyword is put right.

use std::ops::Range;

use super::{Gap, Kept, end_of_heading, is_label, parse_filled, stuck};
use crate::lexer::Tok::{self, *};
use crate::lexer::Tokens;
use crate::parser::Failure;
use crate::parser::explain::likely_keyword;
use crate::parser::recover::{ends_declaration, opens_item};

/// A declaration with more faults than this is probably not EXPRESS at all.
const MOST_GAPS: usize = 12;

const SECTIONS: [Tok; 4] = [Derive, Inverse, Unique, Where];
const NO_VALUE: &[Tok] = &[Question, Semicolon];
const NO_TYPE: &[Tok] = &[Colon, Generic, Semicolon];

/// Parses the tokens `item` again without their faults. `None` if the parser cannot find its way.
pub fn faulty_clauses(tokens: &Tokens<'_>, item: Range<usize>, first: &Failure) -> Option<Kept> {
    let declaration = Declaration::new(tokens, item)?;
    let (item, ending) = (&declaration.item, [declaration.ending.clone()]);
    let (mut gaps, mut errors, mut skipped) = (Vec::<Gap>::new(), Vec::new(), Vec::new());
    let mut outcome = parse_filled(tokens, item, &ending);
    let parsed = loop {
        let failure = match outcome {
            Ok(parsed) => break parsed,
            Err(failure) if gaps.len() < MOST_GAPS => failure,
            Err(_) => return None,
        };
        let at = stuck(tokens, &failure).min(declaration.closing());
        let resumed = gaps.last().map_or(item.start, |gap| gap.tokens.end);
        let mut trials = declaration.repairs(resumed, at).into_iter().map(|repair| {
            let gap = repair.gap();
            (parse_filled(tokens, item, gaps.iter().chain([gap]).chain(&ending)), repair)
        });
        let repair;
        (outcome, repair) = trials.find(|(outcome, repair)| {
            outcome.as_ref().err().is_none_or(|next| repair.is_passed_at(stuck(tokens, next)))
        })?;
        // The message quotes what the file has, which the ending of this trial may not be.
        errors.push(parse_filled(tokens, item, &gaps).err().unwrap_or(failure).error);
        if let Repair::Skip(gap) = &repair {
            skipped.push(gap.span(tokens));
        }
        gaps.push(repair.gap().clone());
    };
    if gaps.is_empty() {
        errors.push(first.error.clone());
    } else if gaps.last().is_some_and(|last| last.tokens.end < declaration.closing()) {
        errors.extend(parse_filled(tokens, item, &gaps).err().map(|in_ending| in_ending.error));
    }
    errors.dedup_by_key(|error| error.span);
    Some(Kept { item: parsed, errors, skipped })
}

/// One way past a fault.
enum Repair {
    /// Supplies what was evidently meant, and loses nothing.
    Mend(Gap),
    Skip(Gap),
}

impl Repair {
    fn mend(tokens: Range<usize>, filling: &'static [Tok]) -> Self {
        Self::Mend(Gap { tokens, filling })
    }

    fn skip(tokens: Range<usize>, filling: &'static [Tok]) -> Self {
        Self::Skip(Gap { tokens, filling })
    }

    fn gap(&self) -> &Gap {
        let (Self::Mend(gap) | Self::Skip(gap)) = self;
        gap
    }

    /// Whether the parser took the filling, if it stopped at the token `at`.
    fn is_passed_at(&self, at: usize) -> bool {
        let Gap { tokens, .. } = self.gap();
        // A filling that replaces no token is refused at the token that follows it.
        at >= tokens.end + usize::from(tokens.is_empty())
    }
}

struct Declaration<'t> {
    tokens: &'t Tokens<'t>,
    item: Range<usize>,
    /// A sound `END_…;`, in the place of whatever the declaration ends with.
    ending: Gap,
}

impl<'t> Declaration<'t> {
    fn new(tokens: &'t Tokens<'t>, item: Range<usize>) -> Option<Self> {
        let filling: &[Tok] = match tokens.kind(item.start) {
            Entity => &[EndEntity, Semicolon],
            Type => &[EndType, Semicolon],
            Function => &[EndFunction, Semicolon],
            Procedure => &[EndProcedure, Semicolon],
            Rule => &[EndRule, Semicolon],
            _ => return None,
        };
        let last = item.end - 1 - usize::from(tokens.kind(item.end - 1) == Semicolon);
        let is_end = ends_declaration(tokens.kind(last))
            || tokens.kind(last) == Name
                && likely_keyword(tokens.text(last), &filling[..1]).is_some();
        let closing = if is_end { last } else { item.end };
        let has_name = closing > item.start + 1 && tokens.kind(item.start + 1) == Name;
        // An open remark may hide any number of declarations.
        let is_whole = item.clone().all(|at| tokens.kind(at) != UnterminatedRemark);
        let ending = Gap { tokens: closing..item.end, filling };
        (has_name && is_whole).then_some(Self { tokens, item, ending })
    }

    fn closing(&self) -> usize {
        self.ending.tokens.start
    }

    /// What to try for a fault at the token `at`, in order. No token before `resumed` may be left out.
    fn repairs(&self, resumed: usize, at: usize) -> Vec<Repair> {
        let (tokens, start) = (self.tokens, self.item.start);
        let is_algorithm = matches!(tokens.kind(start), Function | Procedure | Rule);
        let section = (start..at).rev().find_map(|it| self.section_at(it));
        let is_in_body = is_algorithm && section != Some(Where);
        let is_before_clause = |&it: &usize| match tokens.kind(it) {
            Semicolon => true,
            Then | Else | Begin | Local => is_in_body,
            _ => self.section_at(it).is_some_and(|section| section == tokens.kind(it)),
        };
        let first = (resumed..at).rfind(is_before_clause).map_or(resumed, |before| before + 1);

        let mut repairs = Vec::from_iter(self.misspelt_section(first));
        if first < at
            && tokens.kind(at - 1) == Name
            && is_label(tokens, at)
            && !tokens.starts_line(at)
        {
            repairs.push(Repair::mend(at..at, &[Comma]));
        }
        if first < at && (tokens.starts_line(at) || self.starts_clause(at)) {
            repairs.push(Repair::mend(at..at, &[Semicolon]));
        }
        repairs.extend(match (tokens.kind(start), section) {
            (Entity, _) if first == start => Some(self.skip_to_end(start + 2, at, &[Semicolon])),
            _ if is_in_body => {
                end_of_heading(tokens, start..at).and_then(|_| self.statement(first, at))
            }
            (Entity, _) | (_, Some(Where)) => Some(self.clause(section, first, at)),
            _ => None,
        });
        let is_in_bounds = |gap: &Gap| {
            resumed <= gap.tokens.start
                && gap.tokens.start <= gap.tokens.end
                && gap.tokens.end <= self.closing()
        };
        repairs.retain(|repair| is_in_bounds(repair.gap()));
        repairs
    }

    /// The section whose keyword is at `at`, even if it is misspelt.
    fn section_at(&self, at: usize) -> Option<Tok> {
        let tokens = self.tokens;
        match (tokens.kind_before(at, 1), tokens.kind(at), tokens.kind(at + 1)) {
            // `LIST OF UNIQUE`, and a reserved word that is used as a name.
            (Of | Optional | Dot, ..) | (_, _, Colon | Comma) => None,
            (Semicolon, Name, Name | SelfRef) => likely_keyword(tokens.text(at), &SECTIONS),
            (_, kind, _) => Some(kind).filter(|kind| SECTIONS.contains(kind)),
        }
    }

    fn misspelt_section(&self, at: usize) -> Option<Repair> {
        let meant = self.section_at(at).filter(|_| self.tokens.kind(at) == Name)?;
        let position = SECTIONS.iter().position(|&section| section == meant)?;
        Some(Repair::mend(at..at + 1, &SECTIONS[position..=position]))
    }

    fn starts_clause(&self, at: usize) -> bool {
        at == self.closing() || self.section_at(at).is_some() || is_label(self.tokens, at)
    }

    /// Leaves out what is from `start` to the end of the clause that has a fault at `at`.
    fn skip_to_end(&self, start: usize, at: usize, filling: &'static [Tok]) -> Repair {
        let tokens = self.tokens;
        // After `a : b.`, the label on the next line is taken for an attribute, and its colon is the fault.
        let from = (at - 1).max(start);
        let end = (from..self.closing()).find_map(|it| match tokens.kind(it) {
            Semicolon if it >= at => Some(it + 1),
            Name if is_label(tokens, it) => tokens.starts_line(it).then_some(it),
            EndIf | EndRepeat | EndCase | EndAlias | EndLocal | Else => Some(it),
            _ => self.section_at(it).filter(|_| it >= at).map(|_| it),
        });
        Repair::skip(start..end.unwrap_or(self.closing()), filling)
    }

    /// For an attribute or a rule that starts at `first`.
    fn clause(&self, section: Option<Tok>, first: usize, at: usize) -> Repair {
        let tokens = self.tokens;
        let follows_keyword = self.section_at(first - 1).is_some();
        if first == at && self.section_at(at).is_some() && !follows_keyword {
            // A section is out of order, or is there twice.
            let next = (at + 1..self.closing()).find(|&it| self.section_at(it).is_some());
            return Repair::skip(at..next.unwrap_or(self.closing()), &[]);
        }
        let assign = (first..at).find(|&it| tokens.kind(it) == Assign);
        match (section, assign, self.after_names(first)) {
            (Some(Where), ..) if is_label(tokens, first) => {
                self.skip_to_end(first + 2, at, NO_VALUE)
            }
            (Some(Where), ..) => self.skip_to_end(first, at, NO_VALUE),
            (Some(Derive), Some(assign), _) => self.skip_to_end(assign + 1, at, NO_VALUE),
            (Some(Derive), None, Some(_)) => {
                self.skip_to_end(first + 1, at, &[Colon, Generic, Assign, Question, Semicolon])
            }
            (None, _, Some(after)) => self.skip_to_end(after, at, NO_TYPE),
            _ => {
                let end = self.skip_to_end(first + 1, at, &[]).gap().tokens.end;
                let is_empty = first == self.closing() || self.section_at(first).is_some();
                let end = if is_empty { first } else { end };
                // A section cannot be empty, so its keyword goes with its only clause.
                let is_only =
                    follows_keyword && (end == self.closing() || self.section_at(end).is_some());
                Repair::skip(first - usize::from(is_only)..end, &[])
            }
        }
    }

    /// The token after `a, b, c`, if such names start at `first`.
    fn after_names(&self, first: usize) -> Option<usize> {
        let tokens = self.tokens;
        let is_name = |&at: &usize| at < self.closing() && tokens.kind(at) == Name;
        let next =
            |&at: &usize| Some(at + 2).filter(|_| tokens.kind(at + 1) == Comma).filter(is_name);
        std::iter::successors(Some(first).filter(is_name), next).last().map(|last| last + 1)
    }

    /// For a local variable or a statement that starts at `first`. Of a statement that holds others,
    /// only the heading is left out.
    fn statement(&self, first: usize, at: usize) -> Option<Repair> {
        let tokens = self.tokens;
        let block =
            (self.item.start..first).rfind(|&it| matches!(tokens.kind(it), Local | EndLocal));
        let before_semicolon =
            || (at..self.closing()).take_while(|&it| tokens.kind(it) != Semicolon);
        let repair = match (tokens.kind(first), tokens.kind(first + 2)) {
            _ if block.is_some_and(|it| tokens.kind(it) == Local) => {
                self.skip_to_end(self.after_names(first)?, at, NO_TYPE)
            }
            (If, _) => {
                let then = before_semicolon().find(|&it| tokens.kind(it) == Then)?;
                return Some(Repair::skip(first + 1..then, &[Question]));
            }
            (Repeat, Assign) => {
                self.skip_to_end(first + 3, at, &[Question, To, Question, Semicolon])
            }
            (Repeat, _) if matches!(tokens.kind(first + 1), While | Until) => {
                self.skip_to_end(first + 1, at, &[Semicolon])
            }
            _ => self.skip_to_end(first, at, &[Semicolon]),
        };
        let is_structure = |kind| {
            matches!(kind, If | Then | Repeat | Case | Alias | Begin | End | Local)
                || opens_item(kind)
                || ends_declaration(kind)
        };
        let mut left_out = repair.gap().tokens.clone();
        (!left_out.is_empty() && !left_out.any(|it| is_structure(tokens.kind(it))))
            .then_some(repair)
    }
}
