//! The flat storage of every value in a model.

use expressc_support::threads;

use super::cell::{PAYLOAD_BITS, Tag};
use super::{Cell, Index, Names, Raw, Run, SymbolId};
use crate::Id;

/// The length in a packed run that says that the run is in `wide`.
const LONG: u64 = 0xFFFF;

#[derive(Debug, Clone, Default)]
pub(crate) struct Arena {
    pub cells: Vec<Cell>,
    pub text: String,
    /// Integers, names and runs that don't fit in a cell.
    wide: Vec<u64>,
}

/// The size of an arena, to return to when a record turns out to be faulty.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Mark(usize, usize, usize);

impl Arena {
    pub fn mark(&self) -> Mark {
        Mark(self.cells.len(), self.text.len(), self.wide.len())
    }

    pub fn roll_back(&mut self, Mark(cells, text, wide): Mark) {
        self.cells.truncate(cells);
        self.text.truncate(text);
        self.wide.truncate(wide);
    }

    /// Whether every position still fits in 32 bits.
    pub fn is_addressable(&self) -> bool {
        self.cells.len().max(self.text.len()) < u32::MAX as usize
    }

    fn widen(&mut self, bits: u64) -> u64 {
        self.wide.push(bits);
        self.wide.len() as u64 - 1
    }

    #[inline]
    pub fn integer(&mut self, value: i64) -> Cell {
        if value.unsigned_abs() < 1 << (PAYLOAD_BITS - 1) {
            Cell::new(Tag::Integer, value as u64)
        } else {
            Cell::new(Tag::WideInteger, self.widen(value as u64))
        }
    }

    #[inline]
    pub fn name(&mut self, Id(name): Id) -> Cell {
        if name < 1 << PAYLOAD_BITS {
            Cell::new(Tag::Name, name)
        } else {
            Cell::new(Tag::WideName, self.widen(name))
        }
    }

    #[inline]
    fn pack(&mut self, tag: Tag, run: Run) -> Cell {
        let (start, len) = (u64::from(run.start), u64::from(run.len));
        if len < LONG {
            Cell::new(tag, len << 32 | start)
        } else {
            Cell::new(tag, LONG << 32 | self.widen(len << 32 | start))
        }
    }

    #[inline(always)]
    fn run(&self, cell: Cell) -> Run {
        let mut bits = cell.payload();
        if bits >> 32 == LONG {
            bits = self.wide[bits as u32 as usize];
        }
        Run { start: bits as u32, len: (bits >> 32) as u32 }
    }

    /// The string that was appended to `text` since `start`.
    #[inline]
    pub fn text_since(&mut self, start: usize) -> Cell {
        self.pack(Tag::Text, Run::between(start, self.text.len()))
    }

    fn push_text(&mut self, tag: Tag, text: &str) -> Cell {
        let start = self.text.len();
        self.text.push_str(text);
        self.pack(tag, Run::between(start, self.text.len()))
    }

    pub fn string(&mut self, text: &str) -> Cell {
        self.push_text(Tag::Text, text)
    }

    pub fn binary(&mut self, digits: &str) -> Cell {
        self.push_text(Tag::Binary, digits)
    }

    pub fn foreign(&mut self, text: &str) -> Cell {
        self.push_text(Tag::Foreign, text)
    }

    #[inline]
    pub fn push(&mut self, cells: &[Cell]) -> Run {
        let start = self.cells.len();
        self.cells.extend_from_slice(cells);
        Run::between(start, self.cells.len())
    }

    #[inline]
    pub fn list(&mut self, elements: &[Cell]) -> Cell {
        let run = self.push(elements);
        self.pack(Tag::List, run)
    }

    pub fn typed(&mut self, name: SymbolId, value: Cell) -> Cell {
        let run = self.push(&[Cell::symbol(name), value]);
        Cell::new(Tag::Typed, run.start.into())
    }

    #[inline(always)]
    pub fn slice(&self, run: Run) -> &[Cell] {
        &self.cells[run.range()]
    }

    /// The members, if `cell` is a list.
    #[inline(always)]
    pub fn members(&self, cell: Cell) -> Option<&[Cell]> {
        Some(self.slice(self.run_of_members(cell)?))
    }

    /// Where the members are, if `cell` is a list.
    #[inline(always)]
    pub fn run_of_members(&self, cell: Cell) -> Option<Run> {
        if cell.is(Tag::List) { Some(self.run(cell)) } else { None }
    }

    /// The length in bytes, if `cell` is a string.
    #[inline(always)]
    pub fn text_len(&self, cell: Cell) -> Option<u32> {
        if cell.is(Tag::Text) { Some(self.run(cell).len) } else { None }
    }

    #[inline(always)]
    pub fn unpack(&self, cell: Cell) -> Raw<'_> {
        let payload = cell.payload();
        let unused = 64 - PAYLOAD_BITS;
        match cell.tag() {
            Tag::Real => Raw::Real(cell.as_real()),
            Tag::Unset => Raw::Unset,
            Tag::Derived => Raw::Derived,
            Tag::Integer => Raw::Integer((payload << unused) as i64 >> unused),
            Tag::WideInteger => Raw::Integer(self.wide[payload as usize] as i64),
            Tag::Text => Raw::Text(&self.text[self.run(cell).range()]),
            Tag::Binary => Raw::Binary(&self.text[self.run(cell).range()]),
            Tag::Foreign => Raw::Foreign(&self.text[self.run(cell).range()]),
            Tag::Symbol => Raw::Symbol(SymbolId(payload as u32)),
            Tag::Reference => Raw::Reference(Index(payload as u32)),
            Tag::Name => Raw::Name(Id(payload)),
            Tag::WideName => Raw::Name(Id(self.wide[payload as usize])),
            Tag::List => Raw::List(self.run(cell)),
            Tag::Typed => {
                let name = self.cells[payload as usize].payload();
                Raw::Typed(SymbolId(name as u32), self.cells[payload as usize + 1])
            }
        }
    }

    /// Calls `visit` with every instance that `cell` refers to, at any depth.
    #[inline(always)]
    pub fn each_reference(&self, cell: Cell, visit: &mut impl FnMut(Index)) {
        if let Some(target) = cell.target() {
            visit(target);
        } else if cell.has_members() {
            self.each_inner_reference(cell, visit);
        }
    }

    /// As [`Self::each_reference`], for a cell that [has members](Cell::has_members).
    pub fn each_inner_reference(&self, cell: Cell, visit: &mut impl FnMut(Index)) {
        let run = match cell.is(Tag::List) {
            true => self.run(cell),
            false => Run { start: cell.payload() as u32 + 1, len: 1 },
        };
        for &inner in self.slice(run) {
            self.each_reference(inner, visit);
        }
    }

    /// Whether any value is a name such as `#INCH` or `@12`.
    pub fn has_foreign(&self) -> bool {
        self.cells.iter().any(|cell| cell.is(Tag::Foreign))
    }

    /// Calls `visit` with every such name in `cell`, at any depth.
    pub fn each_foreign(&self, cell: Cell, visit: &mut impl FnMut(&str)) {
        match self.unpack(cell) {
            Raw::Foreign(name) => visit(name),
            Raw::Typed(_, inner) => self.each_foreign(inner, visit),
            Raw::List(run) => self.slice(run).iter().for_each(|&it| self.each_foreign(it, visit)),
            _ => {}
        }
    }

    /// Adds all of `other`, whose symbols are here called `symbols`. It gives where the cells start,
    /// or `None` if there is no room for them.
    pub fn append(&mut self, other: &Self, symbols: &[SymbolId]) -> Option<u32> {
        let start =
            |mine: usize, theirs| (mine + theirs < u32::MAX as usize).then_some(mine as u32);
        let cells = start(self.cells.len(), other.cells.len())?;
        let text = start(self.text.len(), other.text.len())?;
        self.text.push_str(&other.text);
        self.cells.extend_from_slice(&other.cells);
        for (at, &cell) in (cells as usize..).zip(&other.cells) {
            let moved = |by| Run { start: other.run(cell).start + by, ..other.run(cell) };
            self.cells[at] = match cell.tag() {
                tag @ (Tag::Text | Tag::Binary | Tag::Foreign) => self.pack(tag, moved(text)),
                Tag::List => self.pack(Tag::List, moved(cells)),
                Tag::Typed => Cell::new(Tag::Typed, cell.payload() + u64::from(cells)),
                Tag::Symbol => Cell::symbol(symbols[cell.payload() as usize]),
                tag @ (Tag::WideInteger | Tag::WideName) => {
                    Cell::new(tag, self.widen(other.wide[cell.payload() as usize]))
                }
                Tag::Real | Tag::Unset | Tag::Derived | Tag::Integer | Tag::Name => continue,
                Tag::Reference => unreachable!("names are resolved once the file is whole"),
            };
        }
        Some(cells)
    }

    /// Turns each name that is among `names` into a reference. Returns the largest name it met.
    pub fn resolve_names(&mut self, names: &Names) -> Id {
        const CELLS_PER_TASK: usize = 1 << 16;
        let resolve = |cells: &mut [Cell]| {
            let mut largest = Id(0);
            for cell in cells {
                let name = if cell.is(Tag::Name) {
                    Id(cell.payload())
                } else if cell.is(Tag::WideName) {
                    Id(self.wide[cell.payload() as usize])
                } else {
                    continue;
                };
                largest = largest.max(name);
                if let Some(target) = names.get(name) {
                    *cell = Cell::reference(target);
                }
            }
            largest
        };
        let jobs = self.cells.len() / (2 * CELLS_PER_TASK);
        let largest = threads::map_owned(jobs, self.cells.chunks_mut(CELLS_PER_TASK), resolve);
        largest.into_iter().max().unwrap_or(Id(0))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn values_at_the_edges_of_a_cell_survive() {
        let mut arena = Arena::default();
        for value in [0, -1, (1 << 47) - 1, 1 << 47, -(1 << 47), i64::MIN, i64::MAX] {
            let cell = arena.integer(value);
            assert_eq!(arena.unpack(cell), Raw::Integer(value));
        }
        for name in [0, (1 << 48) - 1, 1 << 48, u64::MAX].map(Id) {
            let cell = arena.name(name);
            assert_eq!(arena.unpack(cell), Raw::Name(name));
        }
        for value in [-0.0, f64::MAX, f64::MIN, f64::MIN_POSITIVE] {
            assert_eq!(Cell::real(value).map(|cell| arena.unpack(cell)), Some(Raw::Real(value)));
        }
        for len in [0, 0xFFFE, 0xFFFF, 0x10000] {
            let text = "x".repeat(len);
            let cell = arena.string(&text);
            assert_eq!(arena.unpack(cell), Raw::Text(&text));
        }
        assert_eq!(Cell::real(f64::NAN), None);
    }
}
