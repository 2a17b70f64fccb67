//! The callouts, laid out round the plate.

use step_draughting::step::*;
use step_draughting::{Model, Ref};

use super::Result;
use super::curves::Curves;
use super::pen::{Pen, TEXT_HEIGHT, Tip, rectangle};
use super::plate::{BEVEL, BORE, CORNER, HEIGHT, HOLE, WIDTH};
use super::product::Space;
use crate::geometry::{Vec3, polar, xy};

type Callout = Ref<DraughtingCallout>;

/// Where datum target A1 touches the top face.
pub const TARGET: Vec3 = xy(18.0, 12.0);
pub const TARGET_DIAMETER: f64 = 6.0;
pub const POSITION_TOLERANCE: f64 = 0.1;

pub struct Figures {
    pub all: Vec<Callout>,
    pub datum_feature: Callout,
    pub datum_target: Callout,
    pub control_frame: Callout,
}

impl Figures {
    pub fn new(model: &mut Model, space: &Space) -> Result<Self> {
        let pen = &mut Pen::new(model, space)?;
        let mut all = vec![note(pen)?];
        all.extend(linear(pen)?);
        for dimension in [curve, angular, diameter, radius, ordinate, leader_directed] {
            all.push(dimension(pen)?);
        }
        let (datum_feature, datum_target) = (datum_feature(pen)?, datum_target(pen)?);
        let control_frame = control_frame(pen)?;
        all.extend([datum_feature, datum_target, control_frame]);
        Ok(Self { all, datum_feature, datum_target, control_frame })
    }
}

fn note(pen: &mut Pen) -> Result<Callout> {
    pen.leader(xy(122.0, 85.0), &[xy(86.0, 85.0)], xy(78.0, HEIGHT), Tip::FILLED_ARROW)?;
    pen.text("Break this edge", xy(104.0, 86.5))?;
    pen.finish("note", |it| it.and(LeaderDirectedCallout::part()))
}

/// The arrow at one end of a dimension line.
fn arrow(
    pen: &mut Pen,
    span: Ref<AnnotationCurveOccurrence>,
    end: DimensionExtentUsage,
    at: Vec3,
    heading: Vec3,
) -> Result<()> {
    pen.terminator(DimensionCurveTerminator::part(end), span, Tip::FILLED_ARROW, at, heading)
}

fn straight_span(pen: &mut Pen, from: Vec3, to: Vec3) -> Result<()> {
    let span = pen.curve_as(DimensionCurve::part(), |model| model.segment(from, to))?;
    arrow(pen, span, DimensionExtentUsage::Origin, from, from - to)?;
    arrow(pen, span, DimensionExtentUsage::Target, to, to - from)
}

fn round_span(pen: &mut Pen, centre: Vec3, radius: f64, [from, to]: [f64; 2]) -> Result<()> {
    let span =
        pen.curve_as(DimensionCurve::part(), |model| model.arc(centre, radius, [from, to]))?;
    let at = |angle| centre + polar(radius, angle);
    arrow(pen, span, DimensionExtentUsage::Origin, at(from), polar(1.0, from - 90.0))?;
    arrow(pen, span, DimensionExtentUsage::Target, at(to), polar(1.0, to + 90.0))
}

/// The dimension, and the callout of its primary value.
fn linear(pen: &mut Pen) -> Result<[Callout; 2]> {
    for x in [0.0, WIDTH] {
        pen.projection(xy(x, -1.0), xy(x, -14.0))?;
    }
    straight_span(pen, xy(0.0, -12.0), xy(WIDTH, -12.0))?;
    let text = pen.text(&WIDTH.to_string(), xy(WIDTH / 2.0, -10.5))?;
    let dimension = pen.finish("width", |it| it.and(LinearDimension::part()))?;

    let value = DraughtingElements { name: "width in millimetres".into(), contents: vec![text] };
    let value = pen.model.insert(value)?.upcast();
    pen.model.insert(DimensionCalloutRelationship {
        name: "primary".into(),
        description: "".into(),
        relating_draughting_callout: dimension,
        related_draughting_callout: value,
    })?;
    Ok([dimension, value])
}

fn curve(pen: &mut Pen) -> Result<Callout> {
    let beyond = |gap, angle| CORNER.centre + polar(CORNER.radius + gap, angle);
    for angle in [90.0, 180.0] {
        pen.projection(beyond(1.0, angle), beyond(13.0, angle))?;
    }
    round_span(pen, CORNER.centre, CORNER.radius + 11.0, [90.0, 180.0])?;
    let length = format!("{:.2}", CORNER.radius * 90_f64.to_radians());
    pen.blanking_text(&length, beyond(11.0, 135.0) - xy(0.0, TEXT_HEIGHT / 2.0))?;
    pen.finish("length of the corner", |it| it.and(CurveDimension::part()))
}

fn angular(pen: &mut Pen) -> Result<Callout> {
    pen.projection(BEVEL + xy(0.0, 1.0), BEVEL + xy(0.0, 26.0))?;
    round_span(pen, BEVEL, 24.0, [90.0, 135.0])?;
    pen.text_along("45°", BEVEL + polar(25.5, 112.5), polar(1.0, 22.5))?;
    pen.finish("bevel", |it| it.and(AngularDimension::part()))
}

fn diameter_sign(pen: &mut Pen, at: Vec3) -> Result<()> {
    pen.symbol(PreDefinedDimensionSymbol { name: "diameter".into() }, at)
}

fn diameter(pen: &mut Pen) -> Result<Callout> {
    let reach = polar(BORE.radius, 30.0);
    straight_span(pen, BORE.centre - reach, BORE.centre + reach)?;
    diameter_sign(pen, BORE.centre + xy(-8.0, 3.0))?;
    pen.text(&(2.0 * BORE.radius).to_string(), BORE.centre + xy(-1.0, 3.0))?;
    pen.finish("bore", |it| it.and(DiameterDimension::part()))
}

fn radius(pen: &mut Pen) -> Result<Callout> {
    let (centre, reach) = (CORNER.centre, polar(CORNER.radius, 140.0));
    let span =
        pen.curve_as(DimensionCurve::part(), |model| model.segment(centre, centre + reach))?;
    arrow(pen, span, DimensionExtentUsage::Target, centre + reach, reach)?;
    let above = centre + reach * 0.4 + polar(1.5, 50.0);
    pen.text_along(&format!("R{}", CORNER.radius), above, reach * -1.0)?;
    pen.finish("radius of the corner", |it| it.and(RadiusDimension::part()))
}

fn ordinate(pen: &mut Pen) -> Result<Callout> {
    let level = BORE.centre.y;
    pen.projection(xy(BORE.centre.x - BORE.radius - 1.0, level), xy(-10.0, level))?;
    pen.text(&level.to_string(), xy(-14.5, level - TEXT_HEIGHT / 2.0))?;
    pen.finish("height of the bore", |it| it.and(OrdinateDimension::part()))
}

fn leader_directed(pen: &mut Pen) -> Result<Callout> {
    let [rim, bend] = [HOLE.radius, 20.0].map(|reach| HOLE.centre + polar(reach, 40.0));
    pen.leader(xy(151.0, bend.y), &[bend], rim, Tip::FILLED_ARROW)?;
    diameter_sign(pen, xy(127.0, bend.y + 1.5))?;
    pen.text(&format!("{} THRU", 2.0 * HOLE.radius), xy(140.5, bend.y + 1.5))?;
    pen.finish("hole", |it| it.and(LeaderDirectedDimension::part()))
}

fn datum_feature(pen: &mut Pen) -> Result<Callout> {
    let (foot, head) = (xy(52.0, HEIGHT), xy(52.0, HEIGHT + 9.0));
    let stem = pen.curve(|model| model.segment(head, foot))?;
    pen.terminator(TerminatorSymbol::part(stem), stem, Tip::FILLED_TRIANGLE, foot, foot - head)?;
    pen.curve(|model| model.polyline(&rectangle(head - xy(3.5, 0.0), head + xy(3.5, 7.0))))?;
    pen.text("B", head + xy(0.0, 1.75))?;
    pen.finish("datum B", |it| it.and(DatumFeatureCallout::part()))
}

fn datum_target(pen: &mut Pen) -> Result<Callout> {
    let (centre, reach) = (xy(-18.0, TARGET.y - 6.0), xy(7.5, 0.0));
    pen.curve(|model| model.circle(centre, reach.x))?;
    pen.curve(|model| model.polyline(&[centre - reach, centre + reach]))?;
    diameter_sign(pen, centre + xy(-3.8, 1.5))?;
    pen.text(&TARGET_DIAMETER.to_string(), centre + xy(2.0, 1.5))?;
    pen.text("A1", centre - xy(0.0, 5.0))?;
    pen.leader(centre + reach, &[], TARGET, Tip::FILLED_DOT)?;
    pen.finish("datum target A1", |it| {
        it.and(DatumTargetCallout::part()).and(LeaderDirectedCallout::part())
    })
}

fn control_frame(pen: &mut Pen) -> Result<Callout> {
    let [rim, bend] = [HOLE.radius, 18.0].map(|reach| HOLE.centre + polar(reach, -40.0));
    let corner = xy(127.0, bend.y - 3.5);
    let baseline = |x| corner + xy(x, 1.75);
    let sign = |name: &str| PreDefinedGeometricalToleranceSymbol { name: name.into() };
    pen.cells(corner, &[7.0, 27.0, 34.0, 41.0], 7.0)?;
    pen.symbol(sign("position"), baseline(1.75))?;
    pen.symbol(sign("diameter"), baseline(8.5))?;
    pen.text(&POSITION_TOLERANCE.to_string(), baseline(16.3))?;
    pen.symbol(sign("maximum material condition"), baseline(21.6))?;
    pen.text("A", baseline(30.5))?;
    pen.text("B", baseline(37.5))?;
    pen.leader(xy(corner.x, bend.y), &[bend], rim, Tip::OPEN_ARROW)?;
    pen.finish("position of the hole", |it| {
        it.and(GeometricalToleranceCallout::part()).and(LeaderDirectedCallout::part())
    })
}
