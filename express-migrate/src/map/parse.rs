//! Parses a map's statements. Its tokens and remarks are those of EXPRESS.

use express_parser::scan;
use expressc_support::text::conflict_marker;

use super::Map;
use super::syntax::*;
use crate::MapError;

type Result<T> = std::result::Result<T, MapError>;

/// The deepest that lists, calls and `NEW` may lie within each other.
const MAX_DEPTH: usize = 32;

pub(super) fn parse(map: &Map) -> Result<Syntax> {
    let tokens =
        scan::tokens(&map.text).map(|it| TextRange { start: it.start, end: it.end }).collect();
    let mut parser = Parser { map, tokens, next: 0, depth: 0, variables: None };
    let mut syntax = Syntax::default();
    if parser.take("MIGRATE") {
        let from = parser.list(Parser::identifier)?;
        parser.expect("TO")?;
        syntax.header = Some(Header { from, to: parser.list(Parser::identifier)? });
        parser.expect(";")?;
    }
    while parser.next < parser.tokens.len() {
        parser.statement(&mut syntax)?;
    }
    Ok(syntax)
}

struct Parser<'a> {
    map: &'a Map,
    tokens: Vec<TextRange>,
    next: usize,
    depth: usize,
    /// The two variables of the `FOR LOST` that is being parsed, if there is one.
    variables: Option<[TextRange; 2]>,
}

/// Tokens.
impl Parser<'_> {
    /// The text of the token at `position`, or nothing past the end.
    fn text(&self, position: usize) -> &str {
        self.tokens.get(position).map_or("", |&token| self.map.text(token))
    }

    fn is(&self, position: usize, word: &str) -> bool {
        self.text(position).eq_ignore_ascii_case(word)
    }

    fn is_word(&self, position: usize) -> bool {
        self.text(position).starts_with(|it: char| it.is_ascii_alphabetic())
    }

    fn take(&mut self, word: &str) -> bool {
        let is_next = self.is(self.next, word);
        self.next += usize::from(is_next);
        is_next
    }

    fn expected<T>(&self, what: &str) -> Result<T> {
        let (offset, found) = match self.tokens.get(self.next) {
            Some(token) => {
                (token.start, format!("`{}`", crate::note::excerpt(&self.text(self.next))))
            }
            None => (self.map.text.trim_end().len(), "the end of the map".to_owned()),
        };
        let message = match conflict_marker(&self.map.text.as_bytes()[offset..]) {
            Some(marker) => format!("`{marker}` marks an unresolved merge conflict"),
            None => format!("expected {what}, found {found}"),
        };
        Err(self.map.error(offset, message))
    }

    fn expect(&mut self, word: &str) -> Result<()> {
        if self.take(word) { Ok(()) } else { self.expected(&format!("`{word}`")) }
    }

    fn identifier(&mut self) -> Result<TextRange> {
        if !self.is_word(self.next) {
            return self.expected("a name");
        }
        self.next += 1;
        Ok(self.tokens[self.next - 1])
    }

    fn list<T>(&mut self, one: impl Fn(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        let mut all = vec![one(self)?];
        while self.take(",") {
            all.push(one(self)?);
        }
        Ok(all)
    }

    fn since(&self, first: usize) -> TextRange {
        TextRange { start: self.tokens[first].start, end: self.tokens[self.next - 1].end }
    }
}

/// Statements.
impl Parser<'_> {
    fn statement(&mut self, syntax: &mut Syntax) -> Result<()> {
        if ["FUNCTION", "CONSTANT", "ENTITY"].iter().any(|word| self.is(self.next, word)) {
            return self.declaration(syntax);
        } else if self.take("MAP") {
            let entities = self.list(Self::identifier)?;
            let block = self.block(entities[0])?;
            syntax.blocks.extend(entities.into_iter().map(|from| Block { from, ..block.clone() }));
        } else if self.take("RENAME") {
            let from = self.name()?;
            self.expect("TO")?;
            syntax.renames.push(Rename { from, to: self.identifier()? });
        } else if self.take("COVER") {
            syntax.covered.extend(self.list(Self::name)?);
        } else if self.take("LEAVE") {
            let names = self.list(Self::name)?;
            self.expect(":")?;
            syntax.left.push(Leave { names, reason: self.reason()? });
        } else if self.take("SHARE") {
            syntax.shared.extend(self.list(Self::identifier)?);
        } else if self.take("PRUNE") {
            let is_whole = self.is_word(self.next + 1) && self.take("WHOLE");
            let pruning = if is_whole { Pruning::Whole } else { Pruning::Emptied };
            syntax.pruned.extend(self.list(Self::identifier)?.into_iter().map(|it| (it, pruning)));
        } else if self.take("HEADER") {
            let pattern = self.reason()?;
            self.expect("TO")?;
            let (replacement, reason) = (self.reason()?, self.optional_reason()?);
            syntax.header_edits.push(HeaderEdit { pattern, replacement, reason });
        } else {
            return self.expected("a statement, such as `MAP`, `RENAME`, `LEAVE` or `FUNCTION`");
        }
        self.expect(";")
    }

    /// Skips a function, an entity or a block of constants, and notes the names that it declares. The compiler
    /// parses it later.
    fn declaration(&mut self, syntax: &mut Syntax) -> Result<()> {
        let (first, keyword) = (self.next, self.text(self.next).to_ascii_uppercase());
        let (end, mut open) = (format!("END_{keyword}"), 0);
        while open > 0 || self.next == first {
            if self.next == self.tokens.len() {
                return self.expected(&format!("`{end}`"));
            }
            let follows = |word| self.next > first && self.is(self.next - 1, word);
            if open == 1 && (follows(&keyword) || (keyword == "CONSTANT" && follows(";"))) {
                let names =
                    if keyword == "ENTITY" { &mut syntax.entities } else { &mut syntax.declared };
                names.push(self.tokens[self.next]);
            }
            open += usize::from(self.is(self.next, &keyword));
            open -= usize::from(self.is(self.next, &end));
            self.next += 1;
        }
        self.expect(";")?;
        syntax.declarations.push(self.since(first));
        Ok(())
    }

    fn name(&mut self) -> Result<Name> {
        let is_any = self.is(self.next + 1, ".") && self.take("*");
        let owner = if is_any { self.tokens[self.next - 1] } else { self.identifier()? };
        Ok(Name { owner, member: self.take(".").then(|| self.identifier()).transpose()? })
    }

    /// One or more strings, which are joined by spaces.
    fn reason(&mut self) -> Result<String> {
        let mut pieces = Vec::new();
        while let Some(text) =
            self.text(self.next).strip_prefix('\'').and_then(|it| it.strip_suffix('\''))
        {
            pieces.push(text.replace("''", "'"));
            self.next += 1;
        }
        if pieces.is_empty() { self.expected("a text in quotes") } else { Ok(pieces.join(" ")) }
    }

    fn guard(&mut self) -> Result<Option<Expression>> {
        self.take("WHEN").then(|| self.expression()).transpose()
    }

    fn optional_reason(&mut self) -> Result<Option<String>> {
        self.take(":").then(|| self.reason()).transpose()
    }

    /// Whether `WHEN LOST name` comes next, and not a condition on an attribute that is called `lost`.
    fn is_when_lost(&self) -> bool {
        const OPERATORS: [&str; 7] = ["AND", "OR", "XOR", "IN", "LIKE", "DIV", "MOD"];
        let name = self.next + 2;
        self.is(self.next, "WHEN")
            && self.is(self.next + 1, "LOST")
            && self.is_word(name)
            && !OPERATORS.iter().any(|it| self.is(name, it))
    }

    /// What follows the entities of a `MAP`.
    fn block(&mut self, from: TextRange) -> Result<Block> {
        let mut block = Block::new(from);
        block.to = self.take("TO").then(|| self.identifier()).transpose()?;
        if self.is_when_lost() {
            self.next += 2;
            block.lost = Some(self.identifier()?);
            block.guard = self.take("AND").then(|| self.expression()).transpose()?;
        } else {
            block.guard = self.guard()?;
        }
        self.expect(";")?;
        while !self.take("END_MAP") {
            let is_addition = self.is(self.next + 1, "+") && self.is(self.next + 2, "=");
            if is_addition || self.is(self.next + 1, ":=") {
                let attribute = self.identifier()?;
                self.next += if is_addition { 2 } else { 1 };
                let (value, guard) = (self.term()?, self.guard()?);
                block.assignments.push(Assignment { attribute, is_addition, value, guard });
            } else if self.is(self.next + 1, "SELF") && (self.take("DROP") || self.take("LOSE")) {
                let (is_loss, place) = (self.is(self.next - 1, "LOSE"), self.identifier()?);
                block.removal = Some(Removal { place, is_loss, reason: self.optional_reason()? });
            } else if self.take("LOSE") || self.take("WARN") {
                let is_loss = self.is(self.next - 1, "LOSE");
                block.reports.push(Report { is_loss, what: self.reason()?, guard: self.guard()? });
            } else if self.take("ADD") {
                block.additions.push(Addition { value: self.term()?, guard: self.guard()? });
            } else if self.take("DROP") {
                let (attributes, guard) = (self.list(Self::identifier)?, self.guard()?);
                let reason = self.optional_reason()?;
                block.drops.push(Drop { attributes, guard, reason });
            } else if self.take("REPLACE") {
                self.expect("BY")?;
                block.replacements.extend(self.list(Self::term)?);
            } else {
                return self.expected(
                    "an assignment, `ADD`, `DROP`, `LOSE`, `WARN`, `REPLACE BY` or `END_MAP`",
                );
            }
            self.expect(";")?;
        }
        Ok(block)
    }
}

/// Values.
impl Parser<'_> {
    /// The position of the token after the value that starts at `first`.
    fn end_of_value(&self, first: usize) -> usize {
        let mut open = 0_usize;
        let is_end = |&at: &usize| match self.text(at) {
            ";" => true,
            "(" | "[" | "{" => {
                open += 1;
                false
            }
            ")" | "]" | "}" if open > 0 => {
                open -= 1;
                false
            }
            ")" | "]" | "}" | "," | ":" | ":=" => open == 0,
            _ => {
                self.is(at, "END_MAP")
                    || self.is(at, "ELSE")
                    || (self.is(at, "WHEN") && !self.is(at - 1, "."))
            }
        };
        (first..self.tokens.len()).find(is_end).unwrap_or(self.tokens.len())
    }

    /// Whether the bracket at `open` holds values between commas, and closes just before `end`.
    fn closes_at(&self, open: usize, end: usize, allows_commas: bool) -> bool {
        let mut at = self.end_of_value(open + 1);
        while allows_commas && self.is(at, ",") {
            at = self.end_of_value(at + 1);
        }
        at + 1 == end && at > open + 1
    }

    fn expression(&mut self) -> Result<Expression> {
        let (first, end) = (self.next, self.end_of_value(self.next));
        if first == end {
            return self.expected("a value");
        }
        self.next = end;
        let is_own = |&at: &usize| {
            let follows = |words: &[&str]| {
                let start = at.checked_sub(words.len());
                start.is_some_and(|start| {
                    (start..).zip(words).all(|(at, it)| it.is_empty() || self.is(at, it))
                })
            };
            let is_qualified = follows(&["."]) || follows(&["\\"]);
            self.is_word(at)
                && (!is_qualified || follows(&["SELF", "."]) || follows(&["SELF", "\\", "", "."]))
        };
        let names = (first..end).filter(is_own).map(|at| self.tokens[at]).collect();
        Ok(Expression { text: self.since(first), names })
    }

    fn term(&mut self) -> Result<Term> {
        if self.depth == MAX_DEPTH {
            return self.expected("a value that is less deeply nested");
        }
        self.depth += 1;
        let term = self.unlimited_term();
        self.depth -= 1;
        term
    }

    fn unlimited_term(&mut self) -> Result<Term> {
        const LITERALS: [&str; 6] = ["TRUE", "FALSE", "UNKNOWN", "SELF", "PI", "CONST_E"];
        let (first, end) = (self.next, self.end_of_value(self.next));
        let is_alone = |word| end == first + 1 && self.is(first, word);
        let is_variable =
            |at: usize| self.variables.is_some_and(|all| is_alone(self.map.text(all[at])));
        let word: Option<fn(TextRange) -> Term> = match () {
            () if is_alone("ENTITY") => Some(Term::Entity),
            () if is_variable(0) => Some(Term::LostName),
            () if is_variable(1) => Some(Term::LostValue),
            () => None,
        };
        if let Some(term) = word {
            self.identifier().map(term)
        } else if self.variables.is_none() && self.take("FOR") {
            self.for_lost()
        } else if self.is(first, "NEW") && self.is_word(first + 1) && self.is(first + 2, "(") {
            self.next += 3;
            let values = if self.is(self.next, ")") { Vec::new() } else { self.list(Self::value)? };
            self.expect(")")?;
            Ok(Term::New(self.tokens[first + 1], values))
        } else if self.is(first, "[") && self.closes_at(first, end, true) {
            self.next += 1;
            let members = self.list(Self::term)?;
            self.expect("]")?;
            Ok(Term::List(self.tokens[first], members))
        } else if self.is_word(first)
            && self.is(first + 1, "(")
            && self.closes_at(first + 1, end, false)
        {
            let whole = self.expression()?;
            self.next = first + 2;
            let argument = Box::new(self.term()?);
            self.expect(")")?;
            Ok(Term::Call { name: self.tokens[first], argument, whole })
        } else if end == first + 1
            && self.is_word(first)
            && !LITERALS.iter().any(|it| self.is(first, it))
        {
            self.identifier().map(Term::Name)
        } else {
            self.expression().map(Term::Expression)
        }
    }

    /// What follows `FOR`: `LOST (name, value) a ELSE b`.
    fn for_lost(&mut self) -> Result<Term> {
        let place = self.tokens[self.next - 1];
        self.expect("LOST")?;
        self.expect("(")?;
        let name = self.identifier()?;
        self.expect(",")?;
        self.variables = Some([name, self.identifier()?]);
        self.expect(")")?;
        let mut choices = vec![self.term()?];
        while self.take("ELSE") {
            choices.push(self.term()?);
        }
        self.variables = None;
        Ok(Term::ForLost(place, choices))
    }

    /// `attribute := value`.
    fn value(&mut self) -> Result<(TextRange, Term)> {
        let attribute = self.identifier()?;
        self.expect(":=")?;
        Ok((attribute, self.term()?))
    }
}
