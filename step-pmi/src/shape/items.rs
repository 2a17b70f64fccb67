//! The marks that one element of an annotation makes.

use glam::{DAffine3, DVec3};
use step_runtime::{Id, Instance};

use super::sketch::{Placeholder, Sketch, Terminator};
use super::styles::Style;
use super::{LINE_SPACING, Tracer, glyphs, is_usable_point, scaled, xy};
use crate::entities::*;
use crate::fault::{Fault, Result};
use crate::{Anchor, Figure, FillRule, Mark};

fn sketch_of(figures: impl IntoIterator<Item = Figure>, style: Style) -> Sketch {
    let marks = figures.into_iter().map(|figure| Mark { figure, colour: style.colour });
    Sketch { marks: marks.collect(), ..Sketch::default() }
}

impl Tracer<'_> {
    pub fn sketch(&self, element: Id) -> Result<Sketch> {
        self.start_element();
        let sketch = self.item(element, Style::PLAIN)?;
        let is_usable = sketch.points().all(|point| is_usable_point(&point));
        if is_usable { Ok(sketch) } else { Err(Fault::Degenerate(element)) }
    }

    fn item(&self, id: Id, style: Style) -> Result<Sketch> {
        let mut sketch = self.nested(|| self.item_before_repositioning(id, style))?;
        if let Some(moved) = self.model.cast::<RepositionedTessellatedItem>(id) {
            sketch.origin.get_or_insert(DAffine3::IDENTITY);
            sketch.transform(self.frame(self.model.get(moved)?.location)?);
        }
        Ok(sketch)
    }

    fn item_before_repositioning(&self, id: Id, style: Style) -> Result<Sketch> {
        let model = self.model;
        let strokes = |runs: Vec<_>| sketch_of(runs.into_iter().map(Figure::Stroke), style);
        Ok(if model.cast::<Curve>(id).is_some() {
            strokes(vec![self.curve(id)?])
        } else if let Some(set) = model.cast::<TessellatedCurveSet>(id) {
            let set = model.get(set)?;
            strokes(self.strokes(id, set.coordinates, &set.line_strips)?)
        } else if let Some(set) = model.cast::<TessellatedPointSet>(id) {
            let set = model.get(set)?;
            let dots: Vec<_> = set.point_list.iter().map(|&point| vec![point]).collect();
            strokes(self.strokes(id, set.coordinates, &dots)?)
        } else if model.cast::<TessellatedSurfaceSet>(id).is_some() {
            sketch_of([Figure::Area(self.outlines(id, true)?, FillRule::NonZero)], style)
        } else if let Some(set) = model.cast::<TessellatedGeometricSet>(id) {
            self.items(&model.get(set)?.children, style)?
        } else if let Some(set) = model.cast::<GeometricSet>(id) {
            self.items(&model.get(set)?.elements, style)?
        } else if let Some(area) = model.cast::<AnnotationFillArea>(id) {
            let boundaries = model.get(area)?.into_inner().boundaries.into_iter();
            let outlines = boundaries.map(|it| self.curve(it)).collect::<Result<_>>()?;
            sketch_of([Figure::Area(outlines, FillRule::EvenOdd)], style)
        } else if let Some(placeholder) = model.cast::<AnnotationPlaceholderOccurrence>(id) {
            Sketch { placeholder: self.placeholder(&model.get(placeholder)?)?, ..Sketch::default() }
        } else if let Some(styled) = model.cast::<StyledItem>(id) {
            self.styled(&model.get(styled)?, style)?
        } else if let Some(literal) = model.cast::<TextLiteral>(id) {
            self.literal(&model.get(literal)?, style)?
        } else if let Some(composite) = model.cast::<CompositeText>(id) {
            self.composite(&model.get(composite)?, style)?
        } else if let Some(symbol) = model.cast::<DefinedSymbol>(id) {
            let (name, frame) = self.symbol(&*model.get(symbol)?)?;
            let drawn = sketch_of(glyphs::sign(&name, frame), style);
            Sketch { texts: vec![glyphs::character(&name)], lettering: Some(frame), ..drawn }
        } else if let Some(copy) = model.cast::<MappedItem>(id) {
            self.copy(&*model.get(copy)?, style)?
        } else if model.cast::<CartesianPoint>(id).is_some() {
            strokes(vec![vec![self.point(id)?]])
        } else if model.cast::<Placement>(id).is_some()
            || model.cast::<CoordinatesList>(id).is_some()
        {
            Sketch::default()
        } else {
            return Err(Fault::unsupported(model, id));
        })
    }

    fn items(&self, items: &[Id], style: Style) -> Result<Sketch> {
        let mut sketch = Sketch::default();
        for &item in items {
            sketch.add(self.item(item, style)?);
        }
        Ok(sketch)
    }

    fn styled(&self, styled: &Instance<StyledItem>, outer: Style) -> Result<Sketch> {
        let (model, style) = (self.model, outer.under(self.model, &styled.styles));
        let named =
            styled.read_as::<TerminatorSymbol>().ok().zip(model.cast::<DefinedSymbol>(styled.item));
        let Some((terminator, symbol)) = named else { return self.item(styled.item, style) };
        let (name, frame) = self.symbol(&*model.get(symbol)?)?;
        let line = model.find::<StyledItem>(terminator.annotated_curve).ok();
        let line = line.and_then(|line| self.curve(line.item).ok());
        let frame = line.and_then(|line| aim(frame, &line)).unwrap_or(frame);
        Ok(Sketch {
            terminators: vec![Terminator { name, frame, colour: style.colour }],
            ..Sketch::default()
        })
    }

    fn literal(&self, text: &Instance<TextLiteral>, style: Style) -> Result<Sketch> {
        let blank = text.read_as::<TextLiteralWithBlankingBox>().ok().map(|it| it.blanking);
        let curves = text.read_as::<TextLiteralWithAssociatedCurves>().map(Instance::into_inner);
        let mut sketch =
            self.text_decorations(blank, curves.ok().map(|it| it.associated_curves), style)?;
        let anchor = match text.alignment.as_deref().and_then(|it| it.rsplit(' ').next()) {
            Some("centre" | "center") => Anchor::Middle,
            Some("right") => Anchor::End,
            _ => Anchor::Start,
        };
        let frame = scaled(self.frame(text.placement)?, style.text_height, style.text_height);
        self.spend(text.literal.len())?;
        let drawn = sketch_of([Figure::Text(text.literal.clone(), anchor, frame)], style);
        sketch.add(Sketch { texts: vec![text.literal.clone()], lettering: Some(frame), ..drawn });
        Ok(sketch)
    }

    fn composite(&self, text: &Instance<CompositeText>, style: Style) -> Result<Sketch> {
        let blank = text.read_as::<CompositeTextWithBlankingBox>().ok().map(|it| it.blanking);
        let curves = text.read_as::<CompositeTextWithAssociatedCurves>().map(Instance::into_inner);
        let mut sketch =
            self.text_decorations(blank, curves.ok().map(|it| it.associated_curves), style)?;
        sketch.add(self.items(&text.collected_text, style)?);

        // Some writers give every line of a note the same placement.
        let (mut previous, mut line) = (None, 0.0);
        for mark in &mut sketch.marks {
            if let Figure::Text(.., frame) = &mut mark.figure {
                line = if previous == Some(frame.translation) { line + 1.0 } else { 0.0 };
                previous = Some(frame.translation);
                frame.translation = frame.transform_point3(xy(0.0, -LINE_SPACING * line));
            }
        }
        Ok(sketch)
    }

    /// The blanking box behind a text, and the curves that go with it, such as an underline.
    fn text_decorations(
        &self,
        blank: Option<Id>,
        curves: Option<Vec<Id>>,
        style: Style,
    ) -> Result<Sketch> {
        let mut sketch = self.items(&curves.unwrap_or_default(), style)?;
        if let Some(blank) = blank {
            let area = self.model.find::<PlanarBox>(blank)?;
            let frame = scaled(self.frame(area.placement)?, area.size_in_x, area.size_in_y);
            let corners = [DVec3::ZERO, DVec3::X, xy(1.0, 1.0), DVec3::Y];
            let outline = corners.map(|corner| frame.transform_point3(corner));
            sketch.add(sketch_of([Figure::Blank(outline.to_vec())], style));
        }
        Ok(sketch)
    }

    fn symbol(&self, symbol: &DefinedSymbol) -> Result<(String, DAffine3)> {
        let name = self.model.find::<PreDefinedItem>(symbol.definition)?.into_inner().name;
        Ok((name, self.target(symbol.target)?))
    }

    /// The system of a `symbol_target` or of a placement.
    fn target(&self, id: Id) -> Result<DAffine3> {
        let Some(target) = self.model.cast::<SymbolTarget>(id) else { return self.frame(id) };
        let target = self.model.get(target)?;
        Ok(scaled(self.frame(target.placement)?, target.x_scale, target.y_scale))
    }

    fn copy(&self, copy: &MappedItem, style: Style) -> Result<Sketch> {
        let map = self.model.find::<RepresentationMap>(copy.mapping_source)?;
        let original = self.model.find::<Representation>(map.mapped_representation)?;
        let mut sketch = self.items(&original.items, style)?;
        sketch.transform(
            self.target(copy.mapping_target)? * self.frame(map.mapping_origin)?.inverse(),
        );
        Ok(sketch)
    }

    /// The set of a placeholder has a coordinate system, a rectangle or a point to say where it is.
    fn placeholder(
        &self,
        it: &Instance<AnnotationPlaceholderOccurrence>,
    ) -> Result<Option<Placeholder>> {
        let model = self.model;
        let members = model.find::<GeometricSet>(it.item)?.into_inner().elements;
        let placements =
            members.iter().map(|&id| model.find::<PlanarBox>(id).map_or(id, |it| it.placement));
        let by_point =
            || members.iter().find_map(|&id| self.point(id).ok()).map(DAffine3::from_translation);
        let Some(frame) = placements.flat_map(|id| self.frame(id)).next().or_else(by_point) else {
            return Ok(None);
        };
        let leaders = it.read_as::<AnnotationPlaceholderOccurrenceWithLeaderLine>().into_iter();
        let leaders = leaders.flat_map(|it| it.into_inner().leader_line).map(|leader| {
            self.points(&model.find::<AnnotationPlaceholderLeaderLine>(leader)?.geometric_elements)
        });
        let spacing = Some(it.line_spacing).filter(|spacing| (1e-9..1e9).contains(spacing));
        let text_height = spacing.unwrap_or(Style::PLAIN.text_height);
        Ok(Some(Placeholder { frame, text_height, leaders: leaders.collect::<Result<_>>()? }))
    }
}

/// Turns a terminator to point out of the nearer end of its line. Real files disagree on which
/// axis of its placement does.
fn aim(tip: DAffine3, line: &[DVec3]) -> Option<DAffine3> {
    let (&[first, second, ..], &[.., last_but_one, last]) = (line, line) else { return None };
    let is_at_start = first.distance(tip.translation) < last.distance(tip.translation);
    let x = if is_at_start { first - second } else { last - last_but_one }.try_normalize()?;
    let y = tip.z_axis.cross(x).try_normalize().unwrap_or(tip.y_axis.try_normalize()?);
    let turned = DAffine3::from_cols(x, y, x.cross(y), tip.translation);
    Some(scaled(turned, tip.x_axis.length(), tip.y_axis.length()))
}
