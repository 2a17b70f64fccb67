//! Between cells and the owned values that programs see.

use super::{Cell, Raw, Store};
use crate::part21::{is_foreign, is_keyword, is_type_name};
use crate::{AccessError, Binary, Code, EditError, Parameter, limits};

impl Store {
    pub fn parameter(&self, cell: Cell) -> Parameter {
        match self.arena.unpack(cell) {
            Raw::Unset => Parameter::Unset,
            Raw::Derived => Parameter::Derived,
            Raw::Integer(value) => Parameter::Integer(value),
            Raw::Real(value) => Parameter::Real(value),
            Raw::Text(text) => Parameter::String(text.to_owned()),
            Raw::Binary(digits) => Parameter::Binary(Binary::from_digits(digits)),
            Raw::Symbol(symbol) => Parameter::Enumeration(self.symbols[symbol].name.to_string()),
            Raw::Reference(target) => Parameter::Reference(self.id(target)),
            Raw::Name(id) => Parameter::Reference(id),
            Raw::List(run) => Parameter::List(self.parameters(self.arena.slice(run))),
            Raw::Typed(name, inner) => {
                Parameter::typed(&self.symbols[name].name, self.parameter(inner))
            }
            Raw::Foreign(text) => Parameter::Foreign(text.to_owned()),
        }
    }

    pub fn parameters(&self, cells: &[Cell]) -> Vec<Parameter> {
        cells.iter().map(|&cell| self.parameter(cell)).collect()
    }

    /// Stores a value, refusing one that a file could not hold or that refers to nothing.
    pub fn cell(&mut self, parameter: &Parameter) -> Result<Cell, EditError> {
        self.nested_cell(parameter, 0)
    }

    fn nested_cell(&mut self, parameter: &Parameter, depth: u16) -> Result<Cell, EditError> {
        let illegal = |code, reason| EditError::Illegal { code, reason };
        // The record's own parentheses are one level.
        let is_nest = matches!(parameter, Parameter::List(_) | Parameter::Typed(..));
        if is_nest && depth + 1 >= limits::NESTING {
            return Err(illegal(Code::Type, "the value is nested too deeply".to_owned()));
        }
        let unwritable =
            || illegal(Code::Type, format!("a file cannot hold {}", parameter.describe()));
        Ok(match parameter {
            Parameter::Unset => Cell::UNSET,
            Parameter::Derived => Cell::DERIVED,
            Parameter::Integer(value) => self.arena.integer(*value),
            Parameter::Real(value) => Cell::real(*value).ok_or_else(unwritable)?,
            Parameter::String(text) => self.arena.string(text),
            Parameter::Binary(binary) => self.arena.binary(&binary.to_digits()),
            Parameter::Enumeration(item) if is_keyword(item) => {
                Cell::symbol(self.symbols.intern(&self.schema, item.as_bytes()))
            }
            Parameter::Reference(id) => match self.names.get(*id) {
                Some(target) => Cell::reference(target),
                None => return Err(illegal(Code::Dangling, AccessError::Missing(*id).to_string())),
            },
            Parameter::List(elements) => {
                let cells = elements.iter().map(|element| self.nested_cell(element, depth + 1));
                let cells = cells.collect::<Result<Vec<_>, _>>()?;
                self.arena.list(&cells)
            }
            Parameter::Typed(name, inner) if is_type_name(name) => {
                let inner = self.nested_cell(inner, depth + 1)?;
                let name = self.symbols.intern(&self.schema, name.as_bytes());
                self.arena.typed(name, inner)
            }
            Parameter::Foreign(text) if is_foreign(text) => self.arena.foreign(text),
            _ => return Err(unwritable()),
        })
    }
}
