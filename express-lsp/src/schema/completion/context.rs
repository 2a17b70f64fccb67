//! What kind of name the cursor is at, going by the tokens before it.

use express_parser::scan::{self, Tok, Tok::*};

/// The tokens of the declaration that the cursor is in, up to the word that is being typed.
pub struct Tokens<'t> {
    all: Vec<(Tok, &'t str)>,
}

pub enum Wanted<'t> {
    Nothing,
    Keywords(&'static str),
    Entity,
    /// An entity or a defined type.
    NamedType,
    Type,
    Schema,
    /// Something to interface from this schema.
    DeclaredIn(&'t str),
    /// An attribute or an item, of what ends before this token.
    Member {
        dot: usize,
    },
    /// An entity, after the `\` that is this token.
    Group {
        backslash: usize,
    },
    OwnAttribute,
    /// The next part of this string, which is open.
    InString(std::string::String),
    /// With `compared_with`, the token after the other operand of `=`, `<>` or `:=`.
    Value {
        compared_with: Option<usize>,
        is_statement: bool,
    },
}

/// The searches here go back and forth over the tokens, so a longer declaration is not read.
const MOST_TOKENS: usize = 20_000;

const IN_SCHEMA: &str = "CONSTANT ENTITY END_SCHEMA FUNCTION PROCEDURE REFERENCE RULE \
    SCHEMA SUBTYPE_CONSTRAINT TYPE USE";
const IN_ENTITY: &str = "DERIVE END_ENTITY INVERSE SELF UNIQUE WHERE";
const IN_HEADING: &str = "ABSTRACT ANDOR FOR OF ONEOF SUBTYPE SUPERTYPE";
const IN_BODY: &str = "ALIAS BEGIN CASE ELSE END END_ALIAS END_CASE END_FUNCTION END_IF \
    END_LOCAL END_PROCEDURE END_REPEAT END_RULE ESCAPE IF LOCAL OTHERWISE REPEAT RETURN SKIP WHERE";

fn opens(kind: Tok) -> bool {
    matches!(kind, Entity | Type | Function | Procedure | Rule | SubtypeConstraint | Constant)
}

impl<'t> Tokens<'t> {
    pub fn new(text: &'t str) -> Self {
        let lexemes: Vec<_> = scan::lexemes(text).collect();
        let is_being_typed =
            lexemes.last().is_some_and(|(kind, range)| kind.is_word() && range.end == text.len());
        let mut all = Vec::new();
        let mut depth = 0_usize;
        for (kind, range) in &lexemes[..lexemes.len() - usize::from(is_being_typed)] {
            all.push((*kind, &text[range.clone()]));
            match kind {
                _ if opens(*kind) => depth += 1,
                EndEntity | EndType | EndFunction | EndProcedure | EndRule
                | EndSubtypeConstraint | EndConstant => {
                    depth = depth.saturating_sub(1);
                }
                Semicolon if depth == 0 => all.clear(),
                _ => {}
            }
        }
        if all.len() > MOST_TOKENS {
            all.clear();
        }
        Self { all }
    }

    pub fn len(&self) -> usize {
        self.all.len()
    }

    pub fn kind(&self, at: usize) -> Tok {
        self.all.get(at).map_or(Eof, |token| token.0)
    }

    /// The kind of the token that is `distance` before `at`.
    pub fn before(&self, at: usize, distance: usize) -> Tok {
        at.checked_sub(distance).map_or(Eof, |at| self.kind(at))
    }

    pub fn text(&self, at: usize) -> &'t str {
        self.all.get(at).map_or("", |token| token.1)
    }

    pub fn is_self_before(&self, at: usize) -> bool {
        self.before(at, 1) == SelfRef
    }

    /// The innermost bracket that is still open at `end`.
    pub fn open_bracket(&self, end: usize) -> Option<usize> {
        let mut depth = 0_usize;
        (0..end).rfind(|&at| match self.kind(at) {
            CloseParen | CloseBracket | CloseBrace => {
                depth += 1;
                false
            }
            OpenParen | OpenBracket | OpenBrace => {
                depth.checked_sub(1).map(|less| depth = less).is_none()
            }
            _ => false,
        })
    }

    /// The joined text of the strings, and the `+` between them, that end before `end`.
    pub fn string_before(&self, end: usize) -> std::string::String {
        let run = (0..end)
            .rev()
            .take_while(|&at| matches!(self.kind(at), StringLiteral | UnterminatedString | Plus));
        let pieces: Vec<_> = run
            .filter(|&at| self.kind(at) != Plus)
            .map(|at| self.text(at).trim_matches('\''))
            .collect();
        pieces.into_iter().rev().collect()
    }

    /// The keyword of the part of the declaration that the token `at` is in, if it has parts.
    fn section(&self, at: usize) -> Option<Tok> {
        let is_section = |&it: &usize| match self.kind(it) {
            Unique => self.before(it, 1) == Semicolon,
            kind => {
                matches!(
                    kind,
                    Derive | Inverse | Where | Local | EndLocal | EndFunction | EndProcedure
                ) || opens(kind)
            }
        };
        (0..at).rfind(is_section).map(|it| self.kind(it))
    }

    /// Whether the token `at` is where attributes, parameters, variables or constants are declared.
    pub fn is_declaring(&self, at: usize) -> bool {
        match self.section(at) {
            Some(Entity | Derive | Inverse | Local | Constant) => true,
            Some(Function | Procedure) => {
                let start = (0..at).rfind(|&it| opens(self.kind(it))).unwrap_or(0);
                !(start..at).any(|it| {
                    self.kind(it) == Semicolon
                        && self.open_bracket(it).is_none_or(|open| open < start)
                })
            }
            _ => false,
        }
    }

    /// The colon after the name at `at`, or after the list of names that it is in.
    pub fn colon_after(&self, at: usize) -> Option<usize> {
        let rest = (at + 1..self.len()).find(|&it| !matches!(self.kind(it), Name | Comma))?;
        (self.kind(rest) == Colon
            && matches!(self.kind(at + 1), Comma | Colon)
            && self.is_declaring(at))
        .then_some(rest)
    }

    /// The names of the parameters and the variables so far. That of a query is left out once it ends.
    pub fn variables(&self) -> impl Iterator<Item = &'t str> {
        let open: Vec<_> =
            std::iter::successors(self.open_bracket(self.len()), |&it| self.open_bracket(it))
                .collect();
        let is_variable = move |&at: &usize| match (self.before(at, 1), self.kind(at + 1)) {
            (OpenParen, Draw) => open.contains(&(at - 1)),
            (Repeat, Assign) | (Alias, For) => true,
            (Semicolon | Comma | OpenParen | Var | Local, _) => self.colon_after(at).is_some(),
            _ => false,
        };
        (0..self.len())
            .filter(|&at| self.kind(at) == Name)
            .filter(is_variable)
            .map(|at| self.text(at))
    }

    pub fn keywords_after_expression(&self, is_statement: bool) -> &'static str {
        match (self.kind(0), is_statement) {
            (Entity, true) => "END_ENTITY",
            (Type, true) => "END_TYPE",
            (_, true) => IN_BODY,
            (Function | Procedure | Rule, false) => "BY OF THEN TO UNTIL WHILE",
            _ => "",
        }
    }

    pub fn wanted(&self) -> Wanted<'t> {
        let (end, previous) = (self.len(), self.before(self.len(), 1));
        let clause = (0..end)
            .rfind(|&at| matches!(self.kind(at), Semicolon | Derive | Inverse | Where | Local))
            .map_or(0, |at| at + 1);
        let has = |kind| (clause..end).any(|at| self.kind(at) == kind);
        let bracket = self.open_bracket(end).filter(|&at| at >= clause);
        let (is_listed, section) = (matches!(previous, OpenParen | Comma), self.section(end));
        match (self.kind(0), previous) {
            (_, UnterminatedString) => Wanted::InString(self.string_before(end)),
            (_, Dot) => Wanted::Member { dot: end - 1 },
            (_, Backslash) => Wanted::Group { backslash: end - 1 },
            (Eof, _) => Wanted::Keywords(IN_SCHEMA),
            (Use | Reference, From) => Wanted::Schema,
            (Use | Reference, _) if is_listed => Wanted::DeclaredIn(self.text(2)),
            (Use | Reference, _) => Wanted::Keywords("AS FROM"),
            // A new name.
            (_, Alias | Renamed | Schema | IntegerLiteral | RealLiteral) => Wanted::Nothing,
            _ if opens(previous) => Wanted::Nothing,
            (Type, _) if clause == 0 && bracket.is_none_or(|at| self.kind(at) == OpenParen) => {
                match (has(Enumeration), previous) {
                    (_, BasedOn) => Wanted::NamedType,
                    (true, _) if is_listed => Wanted::Nothing,
                    (true, _) => Wanted::Keywords("BASED_ON OF WITH"),
                    _ if is_listed => Wanted::NamedType,
                    _ => Wanted::Type,
                }
            }
            (Entity | Rule, _) if clause == 0 && bracket.is_some() => Wanted::Entity,
            (Entity | Rule, _) if clause == 0 => Wanted::Keywords(IN_HEADING),
            (SubtypeConstraint, Semicolon) => {
                Wanted::Keywords("ABSTRACT END_SUBTYPE_CONSTRAINT ONEOF TOTAL_OVER")
            }
            (SubtypeConstraint, _) => Wanted::Entity,
            (Type, Semicolon) if section == Some(Type) => Wanted::Keywords("END_TYPE WHERE"),
            (Entity, For) => Wanted::Member { dot: end - 1 },
            (Entity, _) if section == Some(Unique) && previous != Semicolon => Wanted::OwnAttribute,
            (Entity, Semicolon | Derive | Inverse) if section != Some(Where) => {
                Wanted::Keywords(IN_ENTITY)
            }
            _ if self.is_declaring(end)
                && !has(Assign)
                && bracket.is_none_or(|at| self.kind(at) == OpenParen) =>
            {
                match previous {
                    Colon | Of | Optional | Unique => Wanted::Type,
                    _ if has(Colon) => Wanted::Keywords("FOR OF"),
                    _ => Wanted::Keywords("END_CONSTANT END_LOCAL VAR"),
                }
            }
            _ => Wanted::Value {
                compared_with: matches!(previous, Equal | NotEqual | Assign).then(|| end - 1),
                is_statement: matches!(previous, Semicolon | Then | Else | Begin),
            },
        }
    }
}
