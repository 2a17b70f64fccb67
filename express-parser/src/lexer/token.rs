//! The kinds of token (clause 7).

use logos::Logos;

macro_rules! tokens {
    (symbols { $($symbol:ident $sign:tt,)* } keywords { $($keyword:ident $word:tt,)* }) => {
        /// A kind of token. logos finds where each starts; the lexer finishes those that a regular
        /// expression can't, and tells keywords from names.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Logos)]
        #[logos(skip r"[ \t\n\r\x0B\x0C\x1A]+")]
        #[doc(hidden)]
        pub enum Tok {
            #[regex("[A-Za-z][A-Za-z0-9_]*")]
            Name,
            #[regex("[0-9]+")]
            IntegerLiteral,
            #[regex(r"[0-9]+\.[0-9]*([eE][+-]?[0-9]+)?")]
            RealLiteral,
            #[regex("%[0-9]*")]
            BinaryLiteral,
            #[token("'")]
            StringLiteral,
            #[token("\"")]
            EncodedLiteral,
            #[token("(*")]
            EmbeddedRemark,
            #[token("--")]
            TailRemark,
            UnterminatedString,
            UnterminatedRemark,
            /// A character that starts no token.
            Stray,
            /// The empty token that ends every file.
            Eof,
            $(#[token($sign)] $symbol,)*
            $($keyword,)*
        }

        impl Tok {
            /// The symbols, then the keywords, each with its spelling.
            pub const SPELT: &[(Tok, &str)] = &[$((Tok::$symbol, $sign),)* $((Tok::$keyword, $word),)*];

            pub fn is_keyword(self) -> bool {
                matches!(self, $(Tok::$keyword)|*)
            }

            /// Whether it is a name or a keyword.
            pub fn is_word(self) -> bool {
                self == Tok::Name || self.is_keyword()
            }
        }
    };
}

tokens! {
    symbols {
        Semicolon ";", Comma ",", Colon ":", Dot ".", Backslash "\\", OpenParen "(",
        CloseParen ")", OpenBracket "[", CloseBracket "]", OpenBrace "{", CloseBrace "}",
        Assign ":=", Question "?", Bar "|", Draw "<*", Plus "+", Minus "-", Star "*", Slash "/",
        Power "**", Combine "||", Equal "=", NotEqual "<>", Less "<", LessEqual "<=", Greater ">",
        GreaterEqual ">=", InstanceEqual ":=:", InstanceNotEqual ":<>:",
    }
    keywords {
        Abstract "ABSTRACT", Aggregate "AGGREGATE", Alias "ALIAS", And "AND", AndOr "ANDOR",
        Array "ARRAY", As "AS", Bag "BAG", BasedOn "BASED_ON", Begin "BEGIN", Binary "BINARY",
        Boolean "BOOLEAN", By "BY", Case "CASE", Constant "CONSTANT", ConstE "CONST_E",
        Derive "DERIVE", Div "DIV", Else "ELSE", End "END", EndAlias "END_ALIAS",
        EndCase "END_CASE", EndConstant "END_CONSTANT", EndEntity "END_ENTITY",
        EndFunction "END_FUNCTION", EndIf "END_IF", EndLocal "END_LOCAL",
        EndProcedure "END_PROCEDURE", EndRepeat "END_REPEAT", EndRule "END_RULE",
        EndSchema "END_SCHEMA", EndSubtypeConstraint "END_SUBTYPE_CONSTRAINT", EndType "END_TYPE",
        Entity "ENTITY", Enumeration "ENUMERATION", Escape "ESCAPE", Extensible "EXTENSIBLE",
        False "FALSE", Fixed "FIXED", For "FOR", From "FROM", Function "FUNCTION",
        Generic "GENERIC", GenericEntity "GENERIC_ENTITY", If "IF", In "IN", Integer "INTEGER",
        Inverse "INVERSE", Like "LIKE", List "LIST", Local "LOCAL", Logical "LOGICAL", Mod "MOD",
        Not "NOT", Number "NUMBER", Of "OF", OneOf "ONEOF", Optional "OPTIONAL", Or "OR",
        Otherwise "OTHERWISE", Pi "PI", Procedure "PROCEDURE", Query "QUERY", Real "REAL",
        Reference "REFERENCE", Renamed "RENAMED", Repeat "REPEAT", Return "RETURN", Rule "RULE",
        Schema "SCHEMA", Select "SELECT", SelfRef "SELF", Set "SET", Skip "SKIP", String "STRING",
        Subtype "SUBTYPE", SubtypeConstraint "SUBTYPE_CONSTRAINT", Supertype "SUPERTYPE",
        Then "THEN", To "TO", TotalOver "TOTAL_OVER", True "TRUE", Type "TYPE", Unique "UNIQUE",
        Unknown "UNKNOWN", Until "UNTIL", Use "USE", Var "VAR", Where "WHERE", While "WHILE",
        With "WITH", Xor "XOR",
    }
}

impl Tok {
    /// The keyword that `word` is in any case, or else [`Tok::Name`].
    pub fn of_word(word: &[u8]) -> Tok {
        let mut slot = hash(word);
        loop {
            let (kind, spelling) = KEYWORDS[slot];
            if kind == Tok::Name || word.eq_ignore_ascii_case(spelling.as_bytes()) {
                return kind;
            }
            slot = (slot + 1) % SLOTS;
        }
    }

    /// How a symbol or a keyword is written.
    pub fn spelling(self) -> Option<&'static str> {
        Self::SPELT.iter().find(|(kind, _)| *kind == self).map(|(_, spelling)| *spelling)
    }
}

const SLOTS: usize = 1024;

/// An open-addressed table, sparse enough that most names miss at the first probe.
static KEYWORDS: [(Tok, &str); SLOTS] = {
    let mut table = [(Tok::Name, ""); SLOTS];
    let mut next = 0;
    while next < Tok::SPELT.len() {
        let word = Tok::SPELT[next].1.as_bytes();
        if word[0].is_ascii_alphabetic() {
            let mut slot = hash(word);
            while !table[slot].1.is_empty() {
                slot = (slot + 1) % SLOTS;
            }
            table[slot] = Tok::SPELT[next];
        }
        next += 1;
    }
    table
};

/// Mixes the length with the first and last letters, whose low five bits ignore case.
const fn hash(word: &[u8]) -> usize {
    let (first, last) = (word[0] as usize & 31, word[word.len() - 1] as usize & 31);
    (first * 32 + last + word.len() * 101) % SLOTS
}
