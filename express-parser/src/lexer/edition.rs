//! Words that only the 2004 edition reserves.
//!
//! A schema need not say which edition it follows, so each of these words is a keyword only where a
//! name could not stand.

use super::{Tok, Tokens};

/// Changes each of those keywords to a [`Tok::Name`] where it is used as a name.
pub(super) fn unreserve_names(tokens: &mut Tokens<'_>) {
    use Tok::*;
    let mut in_constraint = false;
    let mut in_interface = false;
    let mut generic_entity_is_declared = false;
    for at in 0..tokens.list.len() {
        let before = |distance| tokens.kind_before(at, distance);
        let after = |distance| tokens.kind(at + distance);
        let is_keyword = match tokens.list[at].kind {
            Extensible => matches!(after(1), Enumeration | Select | GenericEntity),
            BasedOn => matches!(before(1), Enumeration | Select),
            With => before(2) == BasedOn,
            Renamed => matches!(before(1), Name | GenericEntity) && before(2) == Dot,
            TotalOver => in_constraint && after(1) == OpenParen,
            SubtypeConstraint => {
                let opens = after(2) == For || (after(1) == Name && before(1) != Dot);
                in_constraint |= opens;
                opens
            }
            EndSubtypeConstraint => before(1) == Semicolon && std::mem::take(&mut in_constraint),
            GenericEntity => {
                generic_entity_is_declared |= in_interface || matches!(before(1), Entity | Type);
                true
            }
            kind @ (From | Semicolon) => {
                in_interface = kind == From;
                true
            }
            _ => true,
        };
        if !is_keyword {
            tokens.list[at].kind = Name;
        }
    }

    // The grammar takes GENERIC_ENTITY as a name wherever it is not a type. As a type, it is a name
    // if the file declares or interfaces one.
    if generic_entity_is_declared {
        for at in 0..tokens.list.len() {
            if tokens.kind(at) == GenericEntity && tokens.kind_before(at, 1) != Extensible {
                tokens.list[at].kind = Name;
            }
        }
    }
}
