//! Writes a coloured box with one leader-directed callout, as AP214.
//!
//! `cargo run --example block -- block.stp`

use std::collections::HashMap;
use std::time::SystemTime;

use step_draughting::Space;
use step_draughting::step::*;
use step_runtime::{BuildError, Complex, HeaderField, Model, ModelBuilder, Ref, list};

type Xyz = [f64; 3];

const X: Xyz = [1., 0., 0.];
const Z: Xyz = [0., 0., 1.];

fn point(m: &ModelBuilder, at: Xyz) -> Ref<CartesianPoint> {
    m.add(CartesianPoint::new("", at))
}

fn frame(m: &ModelBuilder, at: Xyz, z: Xyz, x: Xyz) -> Ref<Axis2Placement3d> {
    let [z, x] = [z, x].map(|it| m.add(Direction::new("", it)));
    m.add(Axis2Placement3d::new("", point(m, at)).with_axis(z).with_ref_direction(x))
}

fn solid(m: &ModelBuilder, size: Xyz) -> Ref<ManifoldSolidBrep> {
    // The three bits of a corner's number say whether it is at the far end of each axis.
    let bit = |corner: usize, axis| (corner >> axis & 1) as f64;
    let at = |corner| [0, 1, 2].map(|k| size[k] * bit(corner, k));
    let heading = |from, to| [0, 1, 2].map(|k| bit(to, k) - bit(from, k));
    let points: Vec<_> = (0..8).map(|corner| point(m, at(corner))).collect();
    let vertices: Vec<_> = points.iter().map(|it| m.add(VertexPoint::new("", it))).collect();

    // Two faces share each edge, and run along it in opposite directions.
    let mut edges = HashMap::new();
    let mut step = |from: usize, to| {
        let (a, b) = (from.min(to), from.max(to));
        let edge = *edges.entry((a, b)).or_insert_with(|| {
            let along = m.add(Vector::new("", m.add(Direction::new("", heading(a, b))), 1.));
            let line = m.add(Line::new("", points[a], along));
            m.add(EdgeCurve::new("", vertices[a], vertices[b], line, true))
        });
        m.add(OrientedEdge::new("", edge, from == a))
    };
    let sides =
        [[0, 2, 3, 1], [4, 5, 7, 6], [0, 1, 5, 4], [2, 6, 7, 3], [0, 4, 6, 2], [1, 3, 7, 5]];
    let faces = sides.map(|[a, b, c, d]| {
        let outline = m.add(EdgeLoop::new("", [step(a, b), step(b, c), step(c, d), step(d, a)]));
        let (u, v) = (heading(a, b), heading(a, d));
        let normal = [(1, 2), (2, 0), (0, 1)].map(|(i, j)| u[i] * v[j] - u[j] * v[i]);
        let plane = m.add(Plane::new("", frame(m, at(a), normal, u)));
        m.add(AdvancedFace::new("", [m.add(FaceOuterBound::new("", outline, true))], plane, true))
    });
    m.add(ManifoldSolidBrep::new("box", m.add(ClosedShell::new("", faces))))
}

fn callout(m: &ModelBuilder, text: &str, mm: Ref<SiUnit>) -> Ref<LeaderDirectedCallout> {
    let (draughting, item) =
        (DraughtingAnnotationOccurrence::part, GeometricRepresentationItem::part);
    let black = m.add(DraughtingPreDefinedColour::new("black"));
    let end = [30., 40., 30.];

    let font = m.add(DraughtingPreDefinedCurveFont::new("continuous"));
    let width = m.add(LengthMeasureWithUnit::new(PositiveLengthMeasure(0.35), mm));
    let pen =
        m.add(PresentationStyleAssignment::new([m.add(CurveStyle::new("", font, width, black))]));
    let path = m.add(Polyline::new("", [point(m, [10., 20., 30.]), point(m, end)]));
    let leader =
        m.add(Complex::new(LeaderCurve::new("", [pen], path)).and(draughting()).and(item()));

    let ink = m.add(TextStyleForDefinedFont::new(black));
    let cell = list![BoxHeight(3.5), BoxWidth(2.5), BoxSlantAngle(0.), BoxRotateAngle(0.)];
    let style = m.add(TextStyleWithBoxCharacteristics::new("", ink, cell));
    let style = m.add(PresentationStyleAssignment::new([style]));
    let font = m.add(DraughtingPreDefinedTextFont::new("ISO 3098"));
    let text =
        TextLiteral::new("", text, frame(m, end, Z, X), "baseline left", TextPath::Right, font);
    let text = Complex::new(AnnotationTextOccurrence::new("", [style], m.add(text)));
    m.add(LeaderDirectedCallout::new(
        "note",
        list![leader, m.add(text.and(draughting()).and(item()))],
    ))
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    Ok(block()?.save(std::env::args().nth(1).ok_or("Usage: block FILE")?)?)
}

/// The whole model.
pub fn block() -> Result<Model, BuildError> {
    let builder = new_model().into_builder();
    let m = &builder;

    // The product.
    let app =
        m.add(ApplicationContext::new("core data for automotive mechanical design processes"));
    m.add(ApplicationProtocolDefinition::new(
        "international standard",
        "automotive_design",
        2010,
        app,
    ));
    let product =
        m.add(Product::new("box", "box", [m.add(ProductContext::new("", app, "mechanical"))]));
    m.add(ProductRelatedProductCategory::new("part", [product]));
    let version = m.add(ProductDefinitionFormation::new("A", product));
    let design = m.add(ProductDefinitionContext::new("part definition", app, "design"));
    let shape = m.add(ProductDefinitionShape::new(
        "",
        m.add(ProductDefinition::new("design", version, design)),
    ));

    // Its shape.
    let Space { context, length, .. } = Space::add(m, SiPrefix::Milli, 1e-7);
    let (solid, origin) = (solid(m, [10., 20., 30.]), frame(m, [0.; 3], Z, X));
    let brep = m.add(AdvancedBrepShapeRepresentation::new("", list![origin, solid], context));
    m.add(ShapeDefinitionRepresentation::new(shape, brep));

    // Its colour.
    let red = m.add(FillAreaStyleColour::new("", m.add(ColourRgb::new("", 0.8, 0.1, 0.1))));
    let fill = m.add(FillAreaStyle::new("", [red]));
    let side = m.add(SurfaceSideStyle::new("", [m.add(SurfaceStyleFillArea::new(fill))]));
    let style = m.add(PresentationStyleAssignment::new([
        m.add(SurfaceStyleUsage::new(SurfaceSide::Both, side))
    ]));
    let styled = m.add(StyledItem::new("color", [style], solid));
    m.add(MechanicalDesignGeometricPresentationRepresentation::new("", [styled], context));

    // The plane that holds the callout.
    let style = m.add(PresentationStyleAssignment::new([fill]));
    let sheet = AnnotationPlane::new("", [style], m.add(Plane::new("", origin)))
        .with_elements([callout(m, "Deburr Ø all edges", length)]);
    let sheet = m.add(Complex::new(sheet).and(DraughtingAnnotationOccurrence::part()));
    m.add(DraughtingModel::new("", [sheet], context));

    let mut model = builder.finish()?;
    model.header_mut().fill("box", "Ada", "", SystemTime::now());
    // The bundled schema is a part of AP214, under a name of its own.
    model.header_mut().set(HeaderField::SchemaIdentifiers, "AUTOMOTIVE_DESIGN");
    Ok(model)
}
