//! Styled curves, texts and symbols, gathered into callouts.

use std::mem;

use step_draughting::step::*;
use step_draughting::{Complex, Entity, Is, Model, Part, Ref};

use super::Result;
use super::curves::Curves;
use super::product::{Space, context};
use crate::geometry::{Vec3, xy};

pub const TEXT_HEIGHT: f64 = 3.5;
const CHARACTER_WIDTH: f64 = 2.8;

/// A shape for the end of a line: its standard name, and its length and width.
#[derive(Clone, Copy)]
pub struct Tip(&'static str, [f64; 2]);

impl Tip {
    pub const FILLED_ARROW: Self = Self("filled arrow", [3.6, 1.2]);
    pub const OPEN_ARROW: Self = Self("open arrow", [3.6, 1.2]);
    pub const FILLED_DOT: Self = Self("filled dot", [1.5, 1.5]);
    pub const FILLED_TRIANGLE: Self = Self("filled triangle", [3.0, 3.5]);
}

/// Each method adds an element to the callout that [`finish`](Self::finish) then makes.
pub struct Pen<'m> {
    pub model: &'m mut Model,
    font: FontSelect,
    for_curves: Ref<PresentationStyleAssignment>,
    for_texts: Ref<PresentationStyleAssignment>,
    for_symbols: Ref<PresentationStyleAssignment>,
    contents: Vec<DraughtingCalloutElement>,
}

impl<'m> Pen<'m> {
    pub fn new(model: &'m mut Model, space: &Space) -> Result<Self> {
        let black = model.insert(DraughtingPreDefinedColour { name: "black".into() })?.upcast();
        let font = model.insert(DraughtingPreDefinedTextFont { name: "ISO 3098".into() })?;

        let solid = model.insert(DraughtingPreDefinedCurveFont { name: "continuous".into() })?;
        // WR16 of draughting_annotation_occurrence refuses a width without its unit.
        let width = model.insert(space.length(0.25))?;
        let curves = model.insert(CurveStyle {
            name: "".into(),
            curve_font: CurveFontOrScaledCurveFontSelect::PreDefinedCurveFont(solid.upcast()),
            curve_width: SizeSelect::MeasureWithUnit(width.upcast()),
            curve_colour: black,
        })?;

        let ink = model.insert(TextStyleForDefinedFont { text_colour: black })?;
        let texts = model.insert(TextStyleWithBoxCharacteristics {
            name: "".into(),
            character_appearance: CharacterStyleSelect::TextStyleForDefinedFont(ink),
            characteristics: vec![
                BoxCharacteristicSelect::BoxHeight(TEXT_HEIGHT.into()),
                BoxCharacteristicSelect::BoxWidth(CHARACTER_WIDTH.into()),
                BoxCharacteristicSelect::BoxSlantAngle(0.0.into()),
                BoxCharacteristicSelect::BoxRotateAngle(0.0.into()),
            ],
        })?;

        let ink = model.insert(SymbolColour { colour_of_symbol: black })?;
        let style_of_symbol = SymbolStyleSelect::SymbolColour(ink);
        let symbols = model.insert(SymbolStyle { name: "".into(), style_of_symbol })?;

        let mut assign = |style| model.insert(PresentationStyleAssignment { styles: vec![style] });
        Ok(Self {
            font: FontSelect::PreDefinedTextFont(font.upcast()),
            for_curves: assign(PresentationStyleSelect::CurveStyle(curves))?,
            for_texts: assign(PresentationStyleSelect::TextStyle(texts.upcast()))?,
            for_symbols: assign(PresentationStyleSelect::SymbolStyle(symbols))?,
            contents: Vec::new(),
            model,
        })
    }

    /// Makes a callout of the elements so far. `kind` says what else it is.
    pub fn finish(
        &mut self,
        name: &str,
        kind: impl FnOnce(Complex<DraughtingElements>) -> Complex<DraughtingElements>,
    ) -> Result<Ref<DraughtingCallout>> {
        let callout =
            DraughtingElements { name: name.into(), contents: mem::take(&mut self.contents) };
        Ok(self.model.insert_complex(kind(Complex::new(callout)))?.upcast())
    }

    fn curve_occurrence(&self, curve: Ref<Curve>) -> Complex<AnnotationCurveOccurrence> {
        let (styles, item) = (vec![self.for_curves], curve.upcast());
        draughted(AnnotationCurveOccurrence { name: "".into(), styles, item })
    }

    /// A curve in a role, such as `LeaderCurve::part()`.
    pub fn curve_as<Role: Entity + Is<AnnotationCurveOccurrence>>(
        &mut self,
        role: Part<Role>,
        curve: impl FnOnce(&mut Model) -> Result<Ref<Curve>>,
    ) -> Result<Ref<AnnotationCurveOccurrence>> {
        let curve = curve(self.model)?;
        let shown = self.model.insert_complex(self.curve_occurrence(curve).and(role))?;
        self.contents.push(DraughtingCalloutElement::AnnotationCurveOccurrence(shown));
        Ok(shown)
    }

    pub fn curve(
        &mut self,
        curve: impl FnOnce(&mut Model) -> Result<Ref<Curve>>,
    ) -> Result<Ref<AnnotationCurveOccurrence>> {
        self.curve_as(AnnotationCurveOccurrence::part(), curve)
    }

    pub fn projection(&mut self, from: Vec3, to: Vec3) -> Result<()> {
        self.curve_as(ProjectionCurve::part(), |model| model.segment(from, to)).map(drop)
    }

    /// A leader from `start` through `bends`, with `tip` at `end`.
    pub fn leader(&mut self, start: Vec3, bends: &[Vec3], end: Vec3, tip: Tip) -> Result<()> {
        let corners = [&[start], bends, &[end]].concat();
        let leader = self.curve_as(LeaderCurve::part(), |model| model.polyline(&corners))?;
        let heading = end - *bends.last().unwrap_or(&start);
        self.terminator(LeaderTerminator::part(), leader, tip, end, heading)
    }

    /// A terminator in a role, such as `LeaderTerminator::part()`.
    pub fn terminator<Role: Entity + Is<TerminatorSymbol>>(
        &mut self,
        role: Part<Role>,
        annotated_curve: Ref<AnnotationCurveOccurrence>,
        Tip(name, size): Tip,
        at: Vec3,
        heading: Vec3,
    ) -> Result<()> {
        let shape = PreDefinedTerminatorSymbol { name: name.into() };
        let item = self.defined_symbol(shape, at, heading, size)?;
        let styles = vec![self.for_symbols];
        let tip = TerminatorSymbol { name: "".into(), styles, item, annotated_curve };
        let shown = self.model.insert_complex(draughted(tip).and(role))?;
        self.contents.push(DraughtingCalloutElement::AnnotationSymbolOccurrence(shown.upcast()));
        Ok(())
    }

    /// A sign as high as the text, with its lower left corner `at`.
    pub fn symbol(&mut self, sign: impl Entity + Is<PreDefinedSymbol>, at: Vec3) -> Result<()> {
        let item = self.defined_symbol(sign, at, Vec3::X, [TEXT_HEIGHT; 2])?;
        let sign =
            AnnotationSymbolOccurrence { name: "".into(), styles: vec![self.for_symbols], item };
        let shown = self.model.insert_complex(draughted(sign))?;
        self.contents.push(DraughtingCalloutElement::AnnotationSymbolOccurrence(shown));
        Ok(())
    }

    fn defined_symbol(
        &mut self,
        shape: impl Entity + Is<PreDefinedSymbol>,
        at: Vec3,
        heading: Vec3,
        size: [f64; 2],
    ) -> Result<Ref<RepresentationItem>> {
        let definition = DefinedSymbolSelect::PreDefinedSymbol(self.model.insert(shape)?.upcast());
        let target = self.target(at, heading, size)?;
        Ok(self.model.insert(DefinedSymbol { name: "".into(), definition, target })?.upcast())
    }

    fn target(&mut self, at: Vec3, heading: Vec3, size: [f64; 2]) -> Result<Ref<SymbolTarget>> {
        let placement = self.model.flat(at, heading)?;
        let [x_scale, y_scale] = size.map(PositiveRatioMeasure);
        self.model.insert(SymbolTarget { name: "".into(), placement, x_scale, y_scale })
    }

    /// A row of cells, drawn once as a symbol and copied to `at`. `walls` are their right sides.
    pub fn cells(&mut self, at: Vec3, walls: &[f64], height: f64) -> Result<()> {
        let origin = self.model.axes(Vec3::ZERO, Vec3::Z, Vec3::X)?.upcast();
        let mut items = vec![origin];
        let mut left = 0.0;
        for &right in walls {
            let cell = self.model.polyline(&rectangle(xy(left, 0.0), xy(right, height)))?;
            items.push(self.model.insert_complex(self.curve_occurrence(cell))?.upcast());
            left = right;
        }
        let context_of_items = self.model.insert(context("cells", 3))?.upcast();
        let drawn = SymbolRepresentation { name: "cells".into(), items, context_of_items };
        let mapped_representation = self.model.insert(drawn)?.upcast();
        let map = SymbolRepresentationMap { mapping_origin: origin, mapped_representation };
        let copy = Complex::new(AnnotationSymbol {
            name: "".into(),
            mapping_source: self.model.insert(map)?.upcast(),
            mapping_target: self.target(at, Vec3::X, [1.0, 1.0])?.upcast(),
        });
        let item =
            self.model.insert_complex(copy.and(GeometricRepresentationItem::part()))?.upcast();

        // Not `draughted`, whose WR5 admits no copy of a plain symbol_representation.
        let cells =
            AnnotationSymbolOccurrence { name: "".into(), styles: vec![self.for_symbols], item };
        let cells = Complex::new(cells).and(GeometricRepresentationItem::part());
        let shown = self.model.insert_complex(cells)?;
        self.contents.push(DraughtingCalloutElement::AnnotationSymbolOccurrence(shown));
        Ok(())
    }

    /// Level text, with the middle of its baseline `at`.
    pub fn text(&mut self, words: &str, at: Vec3) -> Result<DraughtingCalloutElement> {
        self.text_along(words, at, Vec3::X)
    }

    pub fn text_along(
        &mut self,
        words: &str,
        at: Vec3,
        along: Vec3,
    ) -> Result<DraughtingCalloutElement> {
        let (size_in_x, size_in_y) = (width_of(words).into(), TEXT_HEIGHT.into());
        let extent = self.model.insert(PlanarExtent { name: "".into(), size_in_x, size_in_y })?;
        self.literal(words, at, along, TextLiteralWithExtent::part(extent))
    }

    /// Level text that hides the lines behind it.
    pub fn blanking_text(&mut self, words: &str, at: Vec3) -> Result<DraughtingCalloutElement> {
        let width = width_of(words) + 1.0;
        let blank = PlanarBox {
            name: "".into(),
            size_in_x: width.into(),
            size_in_y: (TEXT_HEIGHT + 2.0).into(),
            placement: self.model.flat(at - xy(width / 2.0, 1.0), Vec3::X)?,
        };
        let blank = self.model.insert(blank)?;
        self.literal(words, at, Vec3::X, TextLiteralWithBlankingBox::part(blank))
    }

    fn literal(
        &mut self,
        words: &str,
        at: Vec3,
        along: Vec3,
        kind: Part<impl Entity + Is<TextLiteral>>,
    ) -> Result<DraughtingCalloutElement> {
        let literal = Complex::new(TextLiteral {
            name: "".into(),
            literal: words.into(),
            placement: self.model.flat(at, along)?,
            alignment: "baseline centre".into(),
            path: TextPath::Right,
            font: self.font,
        });
        let item = self.model.insert_complex(literal.and(kind))?.upcast();
        let text = AnnotationTextOccurrence { name: "".into(), styles: vec![self.for_texts], item };
        let shown = self.model.insert_complex(draughted(text))?;
        let element = DraughtingCalloutElement::AnnotationTextOccurrence(shown);
        self.contents.push(element);
        Ok(element)
    }
}

/// An occurrence as AIC 504 has it, which only a complex instance can be.
fn draughted<T: Entity + Is<AnnotationOccurrence>>(occurrence: T) -> Complex<T> {
    Complex::new(occurrence)
        .and(DraughtingAnnotationOccurrence::part())
        .and(GeometricRepresentationItem::part())
}

fn width_of(words: &str) -> f64 {
    words.chars().count() as f64 * CHARACTER_WIDTH
}

pub fn rectangle(low: Vec3, high: Vec3) -> [Vec3; 5] {
    [low, xy(high.x, low.y), high, xy(low.x, high.y), low]
}
