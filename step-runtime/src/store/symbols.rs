//! The enumeration items and type names that a file uses, each looked up in the schema once.

use foldhash::HashMap;

use crate::schema::{ItemId, TypeId};
use crate::{Logical, Schema};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct SymbolId(pub u32);

#[derive(Debug, Clone)]
pub(crate) struct Symbol {
    /// In upper case.
    pub name: Box<str>,
    pub item: Option<ItemId>,
    pub logical: Option<Logical>,
    pub defined_type: Option<TypeId>,
}

impl Symbol {
    fn new(schema: &Schema, name: Box<str>) -> Self {
        Self {
            item: schema.find_item(&name),
            logical: logical_named(&name),
            defined_type: schema.find_type(&name).filter(|&id| !schema.tables()[id].is_entity()),
            name,
        }
    }
}

#[derive(Debug, Clone, Default)]
pub(crate) struct Symbols {
    all: Vec<Symbol>,
    by_spelling: HashMap<Box<[u8]>, SymbolId>,
}

impl Symbols {
    /// The symbol for an ASCII name in any letter case.
    #[inline]
    pub fn intern(&mut self, schema: &Schema, spelling: &[u8]) -> SymbolId {
        match self.by_spelling.get(spelling) {
            Some(&id) => id,
            None => self.add(schema, spelling),
        }
    }

    /// Gives each symbol the meaning that it has in `schema`.
    pub fn rebind(&mut self, schema: &Schema) {
        for symbol in &mut self.all {
            *symbol = Symbol::new(schema, std::mem::take(&mut symbol.name));
        }
    }

    /// In the order of their ids.
    pub fn iter(&self) -> impl Iterator<Item = &Symbol> {
        self.all.iter()
    }

    #[cold]
    fn add(&mut self, schema: &Schema, spelling: &[u8]) -> SymbolId {
        let name = String::from_utf8_lossy(spelling).to_ascii_uppercase();
        let id = if name.as_bytes() == spelling {
            self.all.push(Symbol::new(schema, name.into()));
            SymbolId(self.all.len() as u32 - 1)
        } else {
            self.intern(schema, name.as_bytes())
        };
        self.by_spelling.insert(spelling.into(), id);
        id
    }
}

impl std::ops::Index<SymbolId> for Symbols {
    type Output = Symbol;

    #[inline]
    fn index(&self, id: SymbolId) -> &Symbol {
        &self.all[id.0 as usize]
    }
}

/// The logical that an upper-case item stands for. Only the one-letter forms are standard.
pub(crate) fn logical_named(name: &str) -> Option<Logical> {
    match name {
        "T" | "TRUE" => Some(Logical::True),
        "F" | "FALSE" => Some(Logical::False),
        "U" | "UNKNOWN" => Some(Logical::Unknown),
        _ => None,
    }
}
