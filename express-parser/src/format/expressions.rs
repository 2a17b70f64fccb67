//! Expressions, and supertype expressions.
//!
//! A line that is too long breaks before its logical operators, and after the `|` of a query. The
//! source of a query is indented more than its condition, so the two stay apart when both break.

use super::Source;
use super::gaps::Gap;
use super::layout::{Doc, Layout};
use super::lists::Packing;
use crate::lexer::Tok;

/// Clauses 15 and 16.
pub const BUILT_INS: [&str; 31] = [
    "ABS",
    "ACOS",
    "ASIN",
    "ATAN",
    "BLENGTH",
    "COS",
    "EXISTS",
    "EXP",
    "FORMAT",
    "HIBOUND",
    "HIINDEX",
    "INSERT",
    "LENGTH",
    "LOBOUND",
    "LOG",
    "LOG10",
    "LOG2",
    "LOINDEX",
    "NVL",
    "ODD",
    "REMOVE",
    "ROLESOF",
    "SIN",
    "SIZEOF",
    "SQRT",
    "TAN",
    "TYPEOF",
    "USEDIN",
    "VALUE",
    "VALUE_IN",
    "VALUE_UNIQUE",
];

/// The members of an initialiser share lines if none is longer than this.
const LONGEST_SHORT_MEMBER: usize = 12;

/// The built-in function or procedure called `name`, in upper case.
pub fn built_in(name: &str) -> Option<&'static str> {
    BUILT_INS.into_iter().find(|known| known.eq_ignore_ascii_case(name))
}

impl Source<'_> {
    /// The built-in that the token `at` calls. An attribute or a variable may have such a name too.
    pub fn built_in_at(&self, at: usize) -> Option<&'static str> {
        let (tokens, name) = (&self.tokens, self.tokens.text(at));
        let is_hidden = self.hidden_built_ins.iter().any(|it| it.eq_ignore_ascii_case(name));
        let is_call = tokens.kind(at) == Tok::Name && tokens.kind(at + 1) == Tok::OpenParen;
        (is_call && !is_hidden && !self.formatter.keeps_names).then(|| built_in(name))?
    }
}

/// An expression that is laid out.
#[derive(Clone, Copy)]
pub(super) struct Piece<'a> {
    pub doc: Doc<'a>,
    shape: Shape,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Shape {
    /// A number or a short name, which is never worth a line.
    Tiny,
    /// It moves to the next line as a whole before it is broken.
    Plain,
    /// It has a query, an initialiser or a `USEDIN`, so it starts where it is and breaks within those.
    Open,
    /// Operands with logical operators between them. Its later lines are not indented yet.
    Chain,
}

/// How tightly an operator binds, loosest first (clause 12).
#[derive(Clone, Copy, PartialEq, Eq)]
enum Level {
    Relation,
    Sum,
    Product,
    Power,
}

impl Level {
    const ALL: [Self; 4] = [Self::Relation, Self::Sum, Self::Product, Self::Power];

    fn of(operator: Tok) -> Option<Self> {
        use Tok::*;
        Some(match operator {
            Equal | NotEqual | Less | LessEqual | Greater | GreaterEqual | InstanceEqual
            | InstanceNotEqual | In | Like => Self::Relation,
            Plus | Minus | Or | Xor | AndOr => Self::Sum,
            Star | Slash | Div | Mod | And | Combine => Self::Product,
            Power => Self::Power,
            _ => return None,
        })
    }
}

/// An operator, and the operand after it.
struct Link<'a> {
    operator: Tok,
    /// The gap before the operator, as a place to break and as a plain space.
    gaps: [Doc<'a>; 2],
    /// The operator, and the gap after it.
    sign: Doc<'a>,
    operand: Piece<'a>,
}

impl<'a> Layout<'a> {
    /// An expression that starts in the middle of a line.
    pub fn expression(&mut self) -> Doc<'a> {
        let piece = self.piece();
        self.mid_line(piece).doc
    }

    /// An expression and the gap before it, which breaks if that helps.
    pub fn value(&mut self) -> Doc<'a> {
        let gap = self.gap(Gap::Line);
        let piece = self.piece();
        self.follow(gap, self.nothing, piece)
    }

    fn piece(&mut self) -> Piece<'a> {
        let (first, mut links) = (self.operand(), Vec::new());
        while Level::of(self.peek()).is_some() {
            let (operator, mut gaps) =
                (self.peek(), [Gap::Line, Gap::Space].map(|it| self.gap(it)));
            let has_remark = self.remark_after(self.at).is_some();
            let sign = [self.token(), self.gap(Gap::Space)];
            // A remark that ends the line after an operator is about what stands before that.
            if has_remark && self.is_after_remark_line() {
                gaps[0] = gaps[1];
            }
            links.push(Link { operator, gaps, sign: self.join(&sign), operand: self.operand() });
        }
        self.operations(first, &links, &Level::ALL)
    }

    /// Splits at the operators of the first of `levels` that has any.
    fn operations(&self, first: Piece<'a>, links: &[Link<'a>], levels: &[Level]) -> Piece<'a> {
        let Some((&level, tighter)) = levels.split_first().filter(|_| !links.is_empty()) else {
            return first;
        };
        let is_own = |link: &Link<'a>| Level::of(link.operator) == Some(level);
        let (head, rest) = links.split_at(links.iter().position(is_own).unwrap_or(links.len()));
        let first = self.operations(first, head, tighter);
        if rest.is_empty() {
            return first;
        }
        let is_logical =
            |it: &Link<'a>| matches!(it.operator, Tok::And | Tok::Or | Tok::Xor | Tok::AndOr);
        let is_chain = rest.iter().any(|link| is_own(link) && is_logical(link));
        let first = self.mid_line(first);
        let (mut parts, mut shape) = (vec![first.doc], first.shape.max(Shape::Plain));
        for run in rest.chunk_by(|_, next| !is_own(next)) {
            let Link { gaps: [line, space], sign, operand, .. } = run[0];
            let operand = self.mid_line(self.operations(operand, &run[1..], tighter));
            shape = shape.max(operand.shape);
            parts.push(match operand.shape {
                _ if is_chain => self.join(&[line, sign, operand.doc]),
                Shape::Tiny if level == Level::Relation => self.join(&[space, sign, operand.doc]),
                _ => self.follow(line, sign, operand),
            });
        }
        match is_chain {
            true => Piece { doc: self.group(&parts), shape: Shape::Chain },
            false => Piece { doc: self.join(&parts), shape },
        }
    }

    fn mid_line(&self, piece: Piece<'a>) -> Piece<'a> {
        match piece.shape {
            Shape::Chain => Piece { doc: self.indented(&[piece.doc]), shape: Shape::Plain },
            _ => piece,
        }
    }

    /// A `gap`, a `sign` and a `piece`, in the way that the shape of that asks for.
    fn follow(&self, gap: Doc<'a>, sign: Doc<'a>, piece: Piece<'a>) -> Doc<'a> {
        match piece.shape {
            Shape::Open => self.join(&[self.hanging(&[gap]), sign, piece.doc]),
            _ => self.hanging(&[gap, sign, piece.doc]),
        }
    }

    /// An operand with its unary operators and its qualifiers.
    fn operand(&mut self) -> Piece<'a> {
        let (start, mut parts) = (self.at, Vec::new());
        while let sign @ (Tok::Not | Tok::Plus | Tok::Minus) = self.peek() {
            parts.push(self.token());
            // Two minus signs in a row would start a remark.
            let is_apart = sign == Tok::Not || matches!(self.peek(), Tok::Minus | Tok::Plus);
            parts.push(self.gap(if is_apart { Gap::Space } else { Gap::None }));
        }
        let primary = self.primary();
        if parts.is_empty() && !matches!(self.peek(), Tok::Dot | Tok::Backslash | Tok::OpenBracket)
        {
            return primary;
        }
        parts.push(primary.doc);
        self.qualifiers(start, &mut parts);
        let shape =
            if self.at - start <= 2 { primary.shape } else { primary.shape.max(Shape::Plain) };
        Piece { doc: self.join(&parts), shape }
    }

    /// Adds the qualifiers of the operand that begins at the token `start`.
    fn qualifiers(&mut self, start: usize, parts: &mut Vec<Doc<'a>>) {
        let tokens = &self.source.tokens;
        let (mut length, mut counted) = (0, start);
        loop {
            let part = match self.peek() {
                Tok::OpenBracket => self.after_with(Gap::None, Self::index),
                Tok::Dot | Tok::Backslash => {
                    length += (counted..self.at + 2).map(|at| tokens.text(at).len()).sum::<usize>();
                    counted = self.at + 2;
                    // A short path reads better whole, and `1.a` would start with a real.
                    let gap = match tokens.kind_before(self.at, 1) {
                        Tok::IntegerLiteral => Gap::Space,
                        _ if length > self.source.formatter.width / 3 * 2 => Gap::Soft,
                        _ => Gap::None,
                    };
                    let step = [self.after(gap), self.after(Gap::None)];
                    if gap == Gap::Soft { self.hanging(&step) } else { self.join(&step) }
                }
                _ => return,
            };
            parts.push(part);
        }
    }

    fn primary(&mut self) -> Piece<'a> {
        const LONGEST_TINY: usize = 7;
        match (self.peek(), self.ahead(1)) {
            (Tok::OpenParen, _) => self.enclosed(Tok::CloseParen),
            (Tok::OpenBrace, _) => self.enclosed(Tok::CloseBrace),
            (Tok::OpenBracket, _) => self.deeper(Self::initialiser),
            (Tok::Query, _) => self.deeper(Self::query),
            (Tok::OneOf, _) => self.deeper(Self::one_of),
            (_, Tok::OpenParen) => self.deeper(Self::call),
            _ => {
                let is_tiny = self.source.tokens.text(self.at).len() <= LONGEST_TINY;
                Piece { doc: self.token(), shape: if is_tiny { Shape::Tiny } else { Shape::Plain } }
            }
        }
    }

    /// An expression between the next token and one of the kind `close`.
    pub fn enclosed(&mut self, close: Tok) -> Piece<'a> {
        let open = [self.token(), self.gap(Gap::None)];
        let inner = self.deeper(Self::piece);
        let (inner, close) = (self.mid_line(inner), self.after_if(close, Gap::None));
        Piece { doc: self.join(&[open[0], open[1], inner.doc, close]), ..inner }
    }

    /// `[index]`, or `[low:high]`.
    pub fn index(&mut self) -> Doc<'a> {
        let mut parts = vec![self.token()];
        loop {
            parts.push(self.after_with(Gap::None, |it| it.deeper(Self::expression)));
            if self.peek() != Tok::Colon {
                parts.push(self.after_if(Tok::CloseBracket, Gap::None));
                return self.join(&parts);
            }
            parts.push(self.after(Gap::None));
        }
    }

    fn call(&mut self) -> Piece<'a> {
        // Its role is long, and reads best on the line after the name.
        let is_used_in = self.source.tokens.text(self.at).eq_ignore_ascii_case("USEDIN");
        let mut shape = if is_used_in { Shape::Open } else { Shape::Plain };
        let name = match self.source.built_in_at(self.at) {
            Some(built_in) => self.token_as(built_in),
            None => self.token(),
        };
        let (open, mut arguments) = (self.after(Gap::None), self.nothing);
        if self.peek() != Tok::CloseParen {
            let [soft, tight] = [Gap::Soft, Gap::None].map(|gap| self.gap(gap));
            let first = self.piece();
            arguments = if self.peek() != Tok::Comma && first.shape == Shape::Open {
                shape = Shape::Open;
                self.join(&[tight, first.doc])
            } else {
                self.arguments(soft, first)
            };
        }
        let close = self.after_if(Tok::CloseParen, Gap::None);
        Piece { doc: self.join(&[name, open, arguments, close]), shape }
    }

    /// As many on each line as fit. The `first` has been laid out already, with the `gap` before it.
    fn arguments(&mut self, gap: Doc<'a>, first: Piece<'a>) -> Doc<'a> {
        let mut first = Some(self.group(&[gap, self.mid_line(first).doc]));
        let next = |it: &mut Self| first.take().unwrap_or_else(|| it.expression());
        let all = self.separated(Tok::Comma, Packing::AsManyAsFit, next);
        self.indented(&[all])
    }

    fn initialiser(&mut self) -> Piece<'a> {
        let (open, mut members, mut shape) = (self.token(), self.nothing, Shape::Tiny);
        if self.peek() != Tok::CloseBracket {
            let packing =
                if self.has_short_members() { Packing::AsManyAsFit } else { Packing::OneToALine };
            members =
                self.after_with(Gap::Soft, |it| it.separated(Tok::Comma, packing, Self::member));
            shape = Shape::Open;
        }
        let close = self.after_if(Tok::CloseBracket, Gap::None);
        Piece { doc: self.group(&[open, self.indented(&[members]), close]), shape }
    }

    /// Whether the rest of this initialiser has only short literals and names.
    fn has_short_members(&self) -> bool {
        let tokens = &self.source.tokens;
        let mut rest =
            (self.at..).take_while(|&at| !matches!(tokens.kind(at), Tok::CloseBracket | Tok::Eof));
        rest.all(|at| {
            tokens.text(at).len() <= LONGEST_SHORT_MEMBER
                && !matches!(
                    tokens.kind(at),
                    Tok::OpenParen | Tok::OpenBracket | Tok::Plus | Tok::Dot
                )
        })
    }

    /// `value`, or `value : repetition`.
    fn member(&mut self) -> Doc<'a> {
        let value = self.expression();
        if self.peek() != Tok::Colon {
            return value;
        }
        let repetition = [self.after(Gap::Space), self.after_with(Gap::Space, Self::expression)];
        self.join(&[value, self.join(&repetition)])
    }

    fn query(&mut self) -> Piece<'a> {
        let head =
            [self.token(), self.after(Gap::None), self.after(Gap::None), self.after(Gap::Space)];
        let (source, bar) = (self.value(), self.after_if(Tok::Bar, Gap::Space));
        let condition = self.after_with(Gap::Line, |it| it.piece().doc);
        let close = self.after_if(Tok::CloseParen, Gap::None);
        let doc = self.group(&[self.join(&head), self.indented(&[source, bar, condition]), close]);
        Piece { doc, shape: Shape::Open }
    }

    fn one_of(&mut self) -> Piece<'a> {
        let parts = [self.token(), self.stacked(Gap::Line, Tok::Comma, Self::expression)];
        Piece { doc: self.join(&parts), shape: Shape::Open }
    }
}
