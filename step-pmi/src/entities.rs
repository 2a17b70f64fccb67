//! The entities of `step_pmi.exp`, each with only the attributes that are read.
//!
//! An attribute that is left out cannot spoil the reading of an instance, whatever a file has in it.
//! A `Parameter` stands for a select or an enumeration that editions extend.

use std::sync::LazyLock;

use express_model::Loader;
use step_runtime::{Id, Parameter, Schema, StepEntity};

pub fn schema() -> &'static Schema {
    static SCHEMA: LazyLock<Schema> =
        LazyLock::new(|| schema_with("").expect("the derives below have compiled it"));
    &SCHEMA
}

/// The schema with further `declarations` in EXPRESS; `None` if they have an error.
pub fn schema_with(declarations: &str) -> Option<Schema> {
    let (own, _) = include_str!("../step_pmi.exp").rsplit_once("END_SCHEMA;")?;
    let loader = Loader::new().text("step_pmi.exp", format!("{own}{declarations}END_SCHEMA;"));
    Some(express_eval::interpret(loader.load().ok()?.schema?))
}

macro_rules! entities {
    ($($entity:ident { $($field:ident: $type:ty),* })*) => {$(
        #[derive(StepEntity)]
        #[step(schema = "step_pmi.exp")]
        pub struct $entity { $(pub $field: $type),* }
    )*};
}

// Measures
entities! {
    MeasureWithUnit { value_component: Parameter, unit_component: Id }
    SiUnit { prefix: Parameter, name: Parameter }
    ConversionBasedUnit { name: Option<String>, conversion_factor: Id }
    PlaneAngleUnit {}
    GlobalUnitAssignedContext { units: Vec<Id> }
    ValueFormatTypeQualifier { format_type: String }
    PrecisionQualifier { precision_value: i32 }
    TypeQualifier { name: Option<String> }
    MeasureQualification { qualifiers: Vec<Id> }
    QualifiedRepresentationItem { qualifiers: Vec<Id> }
}

// Representations and properties
entities! {
    RepresentationItem { name: Option<String> }
    DescriptiveRepresentationItem { description: Option<String> }
    CompoundRepresentationItem { item_element: Parameter }
    Representation { name: Option<String>, items: Vec<Id> }
    DraughtingModel { name: Option<String>, items: Vec<Id> }
    SymbolRepresentation {}
    RepresentationMap { mapping_origin: Id, mapped_representation: Id }
    MappedItem { mapping_source: Id, mapping_target: Id }
    PropertyDefinition { name: Option<String>, definition: Id }
    ProductDefinitionShape {}
    PropertyDefinitionRepresentation { definition: Id, used_representation: Id }
    ItemIdentifiedRepresentationUsage { name: Option<String>, definition: Id, identified_item: Parameter }
    CharacterizedObject {}
    CharacterizedItemWithinRepresentation {}
    SurfaceTextureRepresentation {}
}

// The standard that a file follows
entities! {
    Document {}
    DocumentReference {}
    ObjectRole { name: Option<String>, description: Option<String> }
    RoleAssociation { role: Id }
    DocumentProductAssociation { related_product: Id }
}

// Features and datums
entities! {
    ShapeAspect {}
    AllAroundShapeAspect {}
    BetweenShapeAspect {}
    DatumFeature {}
    ShapeAspectRelationship { name: Option<String>, relating_shape_aspect: Id, related_shape_aspect: Id }
    ShapeAspectAssociativity { relating_shape_aspect: Id, related_shape_aspect: Id }
    FeatureForDatumTargetRelationship {}
    Datum { identification: String }
    DatumTarget { description: Option<String>, target_id: String }
    DatumReference { precedence: i64, referenced_datum: Id }
    ReferencedModifiedDatum { modifier: Parameter }
    DatumReferenceModifierWithValue { modifier_type: Parameter, modifier_value: Id }
    GeneralDatumReference { base: Parameter, modifiers: Option<Vec<Parameter>> }
    DatumSystem { constituents: Vec<Id> }
}

// Dimensions
entities! {
    DimensionalLocation { name: Option<String>, relating_shape_aspect: Id, related_shape_aspect: Id }
    AngularLocation {}
    DirectedDimensionalLocation {}
    DimensionalLocationWithPath {}
    DimensionalLocationWithNormalConstraint { classification: Parameter }
    DimensionalSizeWithPath {}
    ExternallyDefinedItem { item_id: Parameter }
    IndependentLimitsOfLinearDimensionalSizeCharacteristicRepresentation { limits: Vec<Id> }
    DimensionalSize { applies_to: Id, name: Option<String> }
    AngularSize {}
    DimensionalCharacteristicRepresentation { dimension: Id, representation: Id }
    PlusMinusTolerance { range: Id }
    ToleranceValue { lower_bound: Id, upper_bound: Id }
    LimitsAndFits { form_variance: Option<String>, zone_variance: Option<String>, grade: Option<String> }
}

// Holes
entities! {
    BasicRoundHole {}
    ExplicitRoundHole {}
    SpotfaceDefinition {}
    ExplicitCompositeHole {}
    CounterboreHoleDefinition { counterbore: Vec<Id> }
    CounterdrillHoleDefinition { counterbore: Id }
    CountersinkHoleDefinition {}
    ShapeAspectOccurrence { definition: Id }
}

// Geometric tolerances
entities! {
    GeometricTolerance { name: Option<String>, magnitude: Option<Id>, toleranced_shape_aspect: Id }
    GeometricToleranceWithDatumReference { datum_system: Vec<Id> }
    ModifiedGeometricTolerance { modifier: Parameter }
    GeometricToleranceWithModifiers { modifiers: Vec<Parameter> }
    GeometricToleranceWithMaximumTolerance { maximum_upper_tolerance: Id }
    GeometricToleranceWithDefinedUnit { unit_size: Id }
    GeometricToleranceWithDefinedAreaUnit { area_type: Parameter, second_unit_size: Option<Id> }
    UnequallyDisposedGeometricTolerance { displacement: Id }
    GeometricToleranceRelationship { name: Option<String>, relating_geometric_tolerance: Id, related_geometric_tolerance: Id }
    GeometricToleranceAuxiliaryClassification { attribute_value: Parameter }
    ToleranceZone { form: Id }
    ToleranceZoneForm { name: Option<String> }
    ToleranceZoneWithDatum { datum_reference: Id }
    DirectedToleranceZone { direction: Parameter }
    OrientedToleranceZone { orientation: Parameter, angle: Option<Id> }
    DirectionFeatureToleranceZone { width_direction: Parameter, angle: Option<Id> }
    ToleranceZoneDefinition { boundaries: Option<Vec<Id>> }
    ProjectedZoneDefinition { projected_length: Id }
    ProjectedZoneDefinitionWithOffset { offset: Id }
    NonUniformZoneDefinition {}
    RunoutZoneDefinition { orientation: Id }
    RunoutZoneOrientation { angle: Id }
    RunoutZoneOrientationReferenceDirection {}
}

// Geometry
entities! {
    CartesianPoint { coordinates: Vec<f64> }
    Direction { direction_ratios: Vec<f64> }
    Vector { orientation: Id, magnitude: f64 }
    Placement {}
    Axis2Placement2d { location: Id, ref_direction: Option<Id> }
    Axis2Placement3d { location: Id, axis: Option<Id>, ref_direction: Option<Id> }
    ElementarySurface { position: Id }
    PlanarBox { size_in_x: f64, size_in_y: f64, placement: Id }
    Curve {}
    Line { pnt: Id, dir: Id }
    Circle { position: Id, radius: f64 }
    Ellipse { position: Id, semi_axis_1: f64, semi_axis_2: f64 }
    Hyperbola { position: Id, semi_axis: f64, semi_imag_axis: f64 }
    Parabola { position: Id, focal_dist: f64 }
    Polyline { points: Vec<Id> }
    BSplineCurve { degree: u32, control_points_list: Vec<Id> }
    BSplineCurveWithKnots { knot_multiplicities: Vec<u32>, knots: Vec<f64> }
    BezierCurve {}
    UniformCurve {}
    RationalBSplineCurve { weights_data: Vec<f64> }
    TrimmedCurve { basis_curve: Id, trim_1: Vec<Parameter>, trim_2: Vec<Parameter>, sense_agreement: bool }
    CompositeCurve { segments: Vec<Id> }
    CompositeCurveSegment { same_sense: bool, parent_curve: Id }
    SurfaceCurve { curve_3d: Id }
    GeometricSet { elements: Vec<Id> }
}

// The edges of the part
entities! {
    VertexPoint { vertex_geometry: Id }
    Edge {}
    EdgeCurve { edge_start: Id, edge_end: Id, edge_geometry: Id, same_sense: bool }
    OrientedEdge { edge_element: Id }
    EdgeLoop { edge_list: Vec<Id> }
    PolyLoop { polygon: Vec<Id> }
    FaceBound { bound: Id }
    Face { bounds: Vec<Id> }
    ClosedShell { cfs_faces: Vec<Id> }
}

// Tessellation
entities! {
    CoordinatesList { position_coords: Vec<[f64; 3]> }
    TessellatedGeometricSet { children: Vec<Id> }
    RepositionedTessellatedItem { location: Id }
    TessellatedCurveSet { coordinates: Id, line_strips: Vec<Vec<u32>> }
    TessellatedPointSet { coordinates: Id, point_list: Vec<u32> }
    TessellatedSurfaceSet {}
    TessellatedFace {}
    TriangulatedSurfaceSet { coordinates: Id, pnindex: Vec<u32>, triangles: Vec<Vec<u32>> }
    TriangulatedFace { coordinates: Id, pnindex: Vec<u32>, triangles: Vec<Vec<u32>> }
    ComplexTriangulatedSurfaceSet {
        coordinates: Id, pnindex: Vec<u32>, triangle_strips: Vec<Vec<u32>>, triangle_fans: Vec<Vec<u32>>
    }
    ComplexTriangulatedFace {
        coordinates: Id, pnindex: Vec<u32>, triangle_strips: Vec<Vec<u32>>, triangle_fans: Vec<Vec<u32>>
    }
}

// Styles
entities! {
    PreDefinedItem { name: String }
    ColourRgb { red: f64, green: f64, blue: f64 }
    CurveStyle { curve_colour: Option<Id> }
    FillAreaStyle { fill_styles: Vec<Id> }
    FillAreaStyleColour { fill_colour: Id }
    SurfaceStyleUsage { style: Id }
    SurfaceSideStyle { styles: Vec<Id> }
    SurfaceStyleFillArea { fill_area: Id }
    TextStyle { character_appearance: Id }
    TextStyleForDefinedFont { text_colour: Id }
    TextStyleWithBoxCharacteristics { characteristics: Vec<Parameter> }
    SymbolStyle { style_of_symbol: Id }
    SymbolColour { colour_of_symbol: Id }
    PresentationStyleAssignment { styles: Vec<Parameter> }
    StyledItem { styles: Vec<Id>, item: Id }
    Invisibility {}
    ContextDependentInvisibility { presentation_context: Id }
}

// Annotations and views
entities! {
    AnnotationOccurrence {}
    TerminatorSymbol { annotated_curve: Id }
    AnnotationFillArea { boundaries: Vec<Id> }
    AnnotationPlaceholderOccurrence { item: Id, line_spacing: f64 }
    AnnotationPlaceholderOccurrenceWithLeaderLine { leader_line: Vec<Id> }
    AnnotationPlaceholderLeaderLine { geometric_elements: Vec<Id> }
    AnnotationPlane { name: Option<String>, item: Id, elements: Option<Vec<Id>> }
    TextLiteral { literal: String, placement: Id, alignment: Option<String> }
    TextLiteralWithAssociatedCurves { associated_curves: Vec<Id> }
    TextLiteralWithBlankingBox { blanking: Id }
    CompositeText { collected_text: Vec<Id> }
    CompositeTextWithAssociatedCurves { associated_curves: Vec<Id> }
    CompositeTextWithBlankingBox { blanking: Id }
    SymbolTarget { placement: Id, x_scale: f64, y_scale: f64 }
    DefinedSymbol { definition: Id, target: Id }
    DraughtingCallout { contents: Vec<Id> }
    ViewVolume { projection_point: Id, view_plane_distance: f64 }
    CameraModelD3 { name: Option<String>, view_reference_system: Id, perspective_of_volume: Id }
    CameraUsage { mapped_representation: Id }
}
