//! The marks that one styled item makes.

use step_draughting::step::*;
use step_draughting::{Id, Instance, Ref};

use super::{Fault, Result, Tracer};
use crate::geometry::{Frame, Vec3, xy};
use crate::mark::{Anchor, Mark};

/// Symbols and texts can contain themselves, or double at each level.
const MAX_DEPTH: usize = 16;
const MAX_ITEMS: usize = 2_000;
/// For a style that gives none.
const DEFAULT_HEIGHT: f64 = 3.5;
const LINE_SPACING: f64 = 1.6;

pub struct Collector<'a> {
    tracer: &'a Tracer<'a>,
    marks: Vec<Mark>,
    depth: usize,
    items: usize,
}

impl<'a> Collector<'a> {
    pub fn marks_of(tracer: &'a Tracer, element: Id) -> Result<Vec<Mark>> {
        let mut collector = Self { tracer, marks: Vec::new(), depth: 0, items: 0 };
        collector.item(element, DEFAULT_HEIGHT)?;
        let is_usable = collector.marks.iter().all(Mark::is_within_reach);
        if is_usable { Ok(collector.marks) } else { Err(Fault::Degenerate(element)) }
    }

    fn item(&mut self, id: impl Into<Id>, text_height: f64) -> Result<()> {
        let (model, id) = (self.tracer.model, id.into());
        self.depth += 1;
        self.items += 1;
        if self.depth > MAX_DEPTH || self.items > MAX_ITEMS {
            return Err(Fault::TooIntricate);
        }
        if let Some(styled) = model.cast::<StyledItem>(id) {
            self.styled(&model.get(styled)?, text_height)?;
        } else if let Some(literal) = model.cast::<TextLiteral>(id) {
            self.literal(&model.get(literal)?, text_height)?;
        } else if let Some(composite) = model.cast::<CompositeText>(id) {
            self.composite(&model.get(composite)?, text_height)?;
        } else if let Some(symbol) = model.cast::<DefinedSymbol>(id) {
            let symbol = model.get(symbol)?;
            let name = model.find::<PreDefinedSymbol>(symbol.definition)?.into_inner().name.0;
            self.marks.push(Mark::Sign { name, frame: self.target(symbol.target)? });
        } else if let Some(copy) = model.cast::<MappedItem>(id) {
            self.copy(&*model.get(copy)?, text_height)?;
        } else if let Some(curve) = model.cast::<Curve>(id) {
            self.marks.push(Mark::Stroke(self.tracer.curve(curve)?));
        } else if let Some(set) = model.cast::<GeometricCurveSet>(id) {
            self.each(&model.get(set)?.elements, text_height)?;
        } else if model.cast::<Placement>(id).is_none() {
            return Err(Fault::unsupported(model, id));
        }
        self.depth -= 1;
        Ok(())
    }

    fn each(&mut self, items: &[impl Into<Id> + Copy], text_height: f64) -> Result<()> {
        items.iter().try_for_each(|&item| self.item(item, text_height))
    }

    fn styled(&mut self, styled: &Instance<StyledItem>, text_height: f64) -> Result<()> {
        let first = self.marks.len();
        self.item(styled.item, self.text_height(styled).unwrap_or(text_height))?;
        if let Ok(terminator) = styled.read_as::<TerminatorSymbol>()
            && let [Mark::Sign { name, frame }] = &self.marks[first..]
        {
            let line = self.tracer.model.get(terminator.annotated_curve).ok();
            let line = line.and_then(|line| self.tracer.curve(line.model().cast(line.item)?).ok());
            let frame = line.and_then(|line| aim(*frame, &line)).unwrap_or(*frame);
            self.marks[first] = Mark::Tip { name: name.clone(), frame };
        }
        Ok(())
    }

    fn text_height(&self, styled: &StyledItem) -> Option<f64> {
        let model = self.tracer.model;
        let assignments = styled.styles.iter().filter_map(|&styles| model.get(styles).ok());
        let boxes = assignments.flat_map(|it| it.into_inner().styles).filter_map(|style| {
            let PresentationStyleSelect::TextStyle(style) = style else { return None };
            model.find::<TextStyleWithBoxCharacteristics>(style).ok()
        });
        boxes.flat_map(|it| it.into_inner().characteristics).find_map(|given| match given {
            BoxCharacteristicSelect::BoxHeight(BoxHeight(height)) if height > 0.0 => Some(height),
            _ => None,
        })
    }

    fn literal(&mut self, text: &Instance<TextLiteral>, height: f64) -> Result<()> {
        if let Ok(text) = text.read_as::<TextLiteralWithBlankingBox>() {
            self.blank(text.blanking)?;
        }
        if let Ok(text) = text.read_as::<TextLiteralWithAssociatedCurves>() {
            self.each(&text.associated_curves, height)?;
        }
        let anchor = match text.alignment.rsplit(' ').next() {
            Some("centre" | "center") => Anchor::Middle,
            Some("right") => Anchor::End,
            _ => Anchor::Start,
        };
        let frame = self.tracer.frame(text.placement)?.scaled(height, height);
        self.marks.push(Mark::Text { words: text.literal.to_string(), anchor, frame });
        Ok(())
    }

    fn composite(&mut self, text: &Instance<CompositeText>, height: f64) -> Result<()> {
        if let Ok(text) = text.read_as::<CompositeTextWithBlankingBox>() {
            self.blank(text.blanking)?;
        }
        if let Ok(text) = text.read_as::<CompositeTextWithAssociatedCurves>() {
            self.each(&text.associated_curves, height)?;
        }
        let first = self.marks.len();
        self.each(&text.collected_text, height)?;

        // Some writers give every line of a note the same placement.
        let (mut previous, mut line) = (None, 0.0);
        for mark in &mut self.marks[first..] {
            if let Mark::Text { frame, .. } = mark {
                line = if previous == Some(frame.origin) { line + 1.0 } else { 0.0 };
                previous = Some(frame.origin);
                frame.origin = frame.place(xy(0.0, -LINE_SPACING * line));
            }
        }
        Ok(())
    }

    fn blank(&mut self, area: Ref<PlanarBox>) -> Result<()> {
        let area = self.tracer.model.get(area)?;
        let frame = self.tracer.frame(area.placement)?.scaled(area.size_in_x.0, area.size_in_y.0);
        let corners = [Vec3::ZERO, Vec3::X, xy(1.0, 1.0), Vec3::Y];
        self.marks.push(Mark::Blank(corners.map(|corner| frame.place(corner)).to_vec()));
        Ok(())
    }

    fn target(&self, target: Ref<SymbolTarget>) -> Result<Frame> {
        let target = self.tracer.model.get(target)?;
        Ok(self.tracer.frame(target.placement)?.scaled(target.x_scale.0, target.y_scale.0))
    }

    fn copy(&mut self, copy: &MappedItem, text_height: f64) -> Result<()> {
        let model = self.tracer.model;
        let map = model.get(copy.mapping_source)?;
        let from = self.tracer.frame(map.mapping_origin)?;
        let to = match model.cast(copy.mapping_target) {
            Some(target) => self.target(target)?,
            None => self.tracer.frame(copy.mapping_target)?,
        };
        let first = self.marks.len();
        self.each(&model.get(map.mapped_representation)?.items, text_height)?;
        for mark in &mut self.marks[first..] {
            mark.shift(|point| to.place(from.locate(point)));
        }
        Ok(())
    }
}

/// Turns a terminator to point out of the nearer end of its line. Real files disagree on which
/// axis of its placement does.
fn aim(tip: Frame, line: &[Vec3]) -> Option<Frame> {
    let (&[first, second, ..], &[.., last_but_one, last]) = (line, line) else { return None };
    let is_at_start = (first - tip.origin).length() < (last - tip.origin).length();
    let x = if is_at_start { first - second } else { last - last_but_one }.unit()?;
    let y = tip.normal().cross(x).unit().unwrap_or(tip.y.unit()?);
    Some(Frame { x, y, ..tip }.scaled(tip.x.length(), tip.y.length()))
}
