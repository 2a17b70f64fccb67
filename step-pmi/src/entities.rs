//! The entities of `step_pmi.exp`, each with only the attributes that are read.
//!
//! An attribute that is left out cannot spoil the reading of an instance, whatever a file has in it.
//! A `Parameter` stands for a select or an enumeration that editions extend.

use std::sync::LazyLock;

use express_model::Loader;
use step_runtime::{AccessError, Entity, Field, Fields, FieldsMut, Id, Key, Parameter, Schema};

pub fn schema() -> &'static Schema {
    static SCHEMA: LazyLock<Schema> =
        LazyLock::new(|| schema_with("").expect("the tests compile it"));
    &SCHEMA
}

/// The schema with further `declarations` in EXPRESS; `None` if they have an error.
pub fn schema_with(declarations: &str) -> Option<Schema> {
    let (own, _) = include_str!("../step_pmi.exp").rsplit_once("END_SCHEMA;")?;
    let loader = Loader::new().text("step_pmi.exp", format!("{own}{declarations}END_SCHEMA;"));
    Some(express_eval::interpret(loader.load().ok()?.schema?))
}

/// Declares a struct for each entity, after the entity's name in the schema.
///
/// `#[derive(StepEntity)]` would make every build compile the EXPRESS compiler a second time, for
/// the macro. So only the tests use it, to check the types of the fields against the schema.
macro_rules! entities {
    ($($entity:ident $name:literal { $($field:ident: $type:ty),* })*) => {
        $(
            pub struct $entity { $(pub $field: $type),* }

            impl Entity for $entity {
                const KEY: Key = Key::Named($name);

                fn read(_from: &Fields) -> Result<Self, AccessError> {
                    Ok(Self { $($field: _from.get(Field::Named(stringify!($field)))?),* })
                }

                fn write(&self, _to: &mut FieldsMut) {
                    $(_to.set(Field::Named(stringify!($field)), &self.$field);)*
                }
            }
        )*

        #[test]
        fn each_struct_agrees_with_the_schema() {
            $(
                #[derive(step_runtime::StepEntity)]
                #[step(schema = "step_pmi.exp")]
                struct $entity { $($field: $type),* }

                assert_eq!($entity::KEY.name(), $name);
                let _entity = schema().find_entity($name).unwrap();
                $(assert!(schema().find_attribute(_entity, stringify!($field)).is_some());)*
            )*
        }
    };
}

entities! {
    // Measures
    MeasureWithUnit "measure_with_unit" { value_component: Parameter, unit_component: Id }
    SiUnit "si_unit" { prefix: Parameter, name: Parameter }
    ConversionBasedUnit "conversion_based_unit" { name: Option<String>, conversion_factor: Id }
    PlaneAngleUnit "plane_angle_unit" {}
    GlobalUnitAssignedContext "global_unit_assigned_context" { units: Vec<Id> }
    ValueFormatTypeQualifier "value_format_type_qualifier" { format_type: String }
    PrecisionQualifier "precision_qualifier" { precision_value: i32 }
    TypeQualifier "type_qualifier" { name: Option<String> }
    MeasureQualification "measure_qualification" { qualifiers: Vec<Id> }
    QualifiedRepresentationItem "qualified_representation_item" { qualifiers: Vec<Id> }

    // Representations and properties
    RepresentationItem "representation_item" { name: Option<String> }
    DescriptiveRepresentationItem "descriptive_representation_item" { description: Option<String> }
    CompoundRepresentationItem "compound_representation_item" { item_element: Parameter }
    Representation "representation" { name: Option<String>, items: Vec<Id> }
    DraughtingModel "draughting_model" { name: Option<String>, items: Vec<Id> }
    SymbolRepresentation "symbol_representation" {}
    RepresentationMap "representation_map" { mapping_origin: Id, mapped_representation: Id }
    MappedItem "mapped_item" { mapping_source: Id, mapping_target: Id }
    PropertyDefinition "property_definition" { name: Option<String>, definition: Id }
    ProductDefinitionShape "product_definition_shape" {}
    PropertyDefinitionRepresentation "property_definition_representation" {
        definition: Id, used_representation: Id
    }
    ItemIdentifiedRepresentationUsage "item_identified_representation_usage" {
        name: Option<String>, definition: Id, identified_item: Parameter
    }
    CharacterizedObject "characterized_object" {}
    CharacterizedItemWithinRepresentation "characterized_item_within_representation" {}
    SurfaceTextureRepresentation "surface_texture_representation" {}

    // The standard that a file follows
    Document "document" {}
    DocumentReference "document_reference" {}
    ObjectRole "object_role" { name: Option<String>, description: Option<String> }
    RoleAssociation "role_association" { role: Id }
    DocumentProductAssociation "document_product_association" { related_product: Id }

    // Features and datums
    ShapeAspect "shape_aspect" {}
    AllAroundShapeAspect "all_around_shape_aspect" {}
    BetweenShapeAspect "between_shape_aspect" {}
    DatumFeature "datum_feature" {}
    ShapeAspectRelationship "shape_aspect_relationship" {
        name: Option<String>, relating_shape_aspect: Id, related_shape_aspect: Id
    }
    ShapeAspectAssociativity "shape_aspect_associativity" {
        relating_shape_aspect: Id, related_shape_aspect: Id
    }
    FeatureForDatumTargetRelationship "feature_for_datum_target_relationship" {}
    Datum "datum" { identification: String }
    DatumTarget "datum_target" { description: Option<String>, target_id: String }
    DatumReference "datum_reference" { precedence: i64, referenced_datum: Id }
    ReferencedModifiedDatum "referenced_modified_datum" { modifier: Parameter }
    DatumReferenceModifierWithValue "datum_reference_modifier_with_value" {
        modifier_type: Parameter, modifier_value: Id
    }
    GeneralDatumReference "general_datum_reference" {
        base: Parameter, modifiers: Option<Vec<Parameter>>
    }
    DatumSystem "datum_system" { constituents: Vec<Id> }

    // Dimensions
    DimensionalLocation "dimensional_location" {
        name: Option<String>, relating_shape_aspect: Id, related_shape_aspect: Id
    }
    AngularLocation "angular_location" {}
    DirectedDimensionalLocation "directed_dimensional_location" {}
    DimensionalLocationWithPath "dimensional_location_with_path" {}
    DimensionalLocationWithNormalConstraint "dimensional_location_with_normal_constraint" {
        classification: Parameter
    }
    DimensionalSizeWithPath "dimensional_size_with_path" {}
    ExternallyDefinedItem "externally_defined_item" { item_id: Parameter }
    IndependentLimitsOfLinearDimensionalSizeCharacteristicRepresentation "independent_limits_of_linear_dimensional_size_characteristic_representation" {
        limits: Vec<Id>
    }
    DimensionalSize "dimensional_size" { applies_to: Id, name: Option<String> }
    AngularSize "angular_size" {}
    DimensionalCharacteristicRepresentation "dimensional_characteristic_representation" {
        dimension: Id, representation: Id
    }
    PlusMinusTolerance "plus_minus_tolerance" { range: Id }
    ToleranceValue "tolerance_value" { lower_bound: Id, upper_bound: Id }
    LimitsAndFits "limits_and_fits" {
        form_variance: Option<String>, zone_variance: Option<String>, grade: Option<String>
    }

    // Holes
    BasicRoundHole "basic_round_hole" {}
    ExplicitRoundHole "explicit_round_hole" {}
    SpotfaceDefinition "spotface_definition" {}
    ExplicitCompositeHole "explicit_composite_hole" {}
    CounterboreHoleDefinition "counterbore_hole_definition" { counterbore: Vec<Id> }
    CounterdrillHoleDefinition "counterdrill_hole_definition" { counterbore: Id }
    CountersinkHoleDefinition "countersink_hole_definition" {}
    ShapeAspectOccurrence "shape_aspect_occurrence" { definition: Id }

    // Geometric tolerances
    GeometricTolerance "geometric_tolerance" {
        name: Option<String>, magnitude: Option<Id>, toleranced_shape_aspect: Id
    }
    GeometricToleranceWithDatumReference "geometric_tolerance_with_datum_reference" {
        datum_system: Vec<Id>
    }
    ModifiedGeometricTolerance "modified_geometric_tolerance" { modifier: Parameter }
    GeometricToleranceWithModifiers "geometric_tolerance_with_modifiers" {
        modifiers: Vec<Parameter>
    }
    GeometricToleranceWithMaximumTolerance "geometric_tolerance_with_maximum_tolerance" {
        maximum_upper_tolerance: Id
    }
    GeometricToleranceWithDefinedUnit "geometric_tolerance_with_defined_unit" { unit_size: Id }
    GeometricToleranceWithDefinedAreaUnit "geometric_tolerance_with_defined_area_unit" {
        area_type: Parameter, second_unit_size: Option<Id>
    }
    UnequallyDisposedGeometricTolerance "unequally_disposed_geometric_tolerance" {
        displacement: Id
    }
    GeometricToleranceRelationship "geometric_tolerance_relationship" {
        name: Option<String>, relating_geometric_tolerance: Id, related_geometric_tolerance: Id
    }
    GeometricToleranceAuxiliaryClassification "geometric_tolerance_auxiliary_classification" {
        attribute_value: Parameter
    }
    ToleranceZone "tolerance_zone" { form: Id }
    ToleranceZoneForm "tolerance_zone_form" { name: Option<String> }
    ToleranceZoneWithDatum "tolerance_zone_with_datum" { datum_reference: Id }
    DirectedToleranceZone "directed_tolerance_zone" { direction: Parameter }
    OrientedToleranceZone "oriented_tolerance_zone" { orientation: Parameter, angle: Option<Id> }
    DirectionFeatureToleranceZone "direction_feature_tolerance_zone" {
        width_direction: Parameter, angle: Option<Id>
    }
    ToleranceZoneDefinition "tolerance_zone_definition" { boundaries: Option<Vec<Id>> }
    ProjectedZoneDefinition "projected_zone_definition" { projected_length: Id }
    ProjectedZoneDefinitionWithOffset "projected_zone_definition_with_offset" { offset: Id }
    NonUniformZoneDefinition "non_uniform_zone_definition" {}
    RunoutZoneDefinition "runout_zone_definition" { orientation: Id }
    RunoutZoneOrientation "runout_zone_orientation" { angle: Id }
    RunoutZoneOrientationReferenceDirection "runout_zone_orientation_reference_direction" {}

    // Geometry
    CartesianPoint "cartesian_point" { coordinates: Vec<f64> }
    Direction "direction" { direction_ratios: Vec<f64> }
    Vector "vector" { orientation: Id, magnitude: f64 }
    Placement "placement" {}
    Axis2Placement2d "axis2_placement_2d" { location: Id, ref_direction: Option<Id> }
    Axis2Placement3d "axis2_placement_3d" {
        location: Id, axis: Option<Id>, ref_direction: Option<Id>
    }
    ElementarySurface "elementary_surface" { position: Id }
    PlanarBox "planar_box" { size_in_x: f64, size_in_y: f64, placement: Id }
    Curve "curve" {}
    Line "line" { pnt: Id, dir: Id }
    Circle "circle" { position: Id, radius: f64 }
    Ellipse "ellipse" { position: Id, semi_axis_1: f64, semi_axis_2: f64 }
    Hyperbola "hyperbola" { position: Id, semi_axis: f64, semi_imag_axis: f64 }
    Parabola "parabola" { position: Id, focal_dist: f64 }
    Polyline "polyline" { points: Vec<Id> }
    BSplineCurve "b_spline_curve" { degree: u32, control_points_list: Vec<Id> }
    BSplineCurveWithKnots "b_spline_curve_with_knots" {
        knot_multiplicities: Vec<u32>, knots: Vec<f64>
    }
    BezierCurve "bezier_curve" {}
    UniformCurve "uniform_curve" {}
    RationalBSplineCurve "rational_b_spline_curve" { weights_data: Vec<f64> }
    TrimmedCurve "trimmed_curve" {
        basis_curve: Id, trim_1: Vec<Parameter>, trim_2: Vec<Parameter>, sense_agreement: bool
    }
    CompositeCurve "composite_curve" { segments: Vec<Id> }
    CompositeCurveSegment "composite_curve_segment" { same_sense: bool, parent_curve: Id }
    SurfaceCurve "surface_curve" { curve_3d: Id }
    GeometricSet "geometric_set" { elements: Vec<Id> }

    // The edges of the part
    VertexPoint "vertex_point" { vertex_geometry: Id }
    Edge "edge" {}
    EdgeCurve "edge_curve" { edge_start: Id, edge_end: Id, edge_geometry: Id, same_sense: bool }
    OrientedEdge "oriented_edge" { edge_element: Id }
    EdgeLoop "edge_loop" { edge_list: Vec<Id> }
    PolyLoop "poly_loop" { polygon: Vec<Id> }
    FaceBound "face_bound" { bound: Id }
    Face "face" { bounds: Vec<Id> }
    ClosedShell "closed_shell" { cfs_faces: Vec<Id> }

    // Tessellation
    CoordinatesList "coordinates_list" { position_coords: Vec<[f64; 3]> }
    TessellatedGeometricSet "tessellated_geometric_set" { children: Vec<Id> }
    RepositionedTessellatedItem "repositioned_tessellated_item" { location: Id }
    TessellatedCurveSet "tessellated_curve_set" { coordinates: Id, line_strips: Vec<Vec<u32>> }
    TessellatedPointSet "tessellated_point_set" { coordinates: Id, point_list: Vec<u32> }
    TessellatedSurfaceSet "tessellated_surface_set" {}
    TessellatedFace "tessellated_face" {}
    TriangulatedSurfaceSet "triangulated_surface_set" {
        coordinates: Id, pnindex: Vec<u32>, triangles: Vec<Vec<u32>>
    }
    TriangulatedFace "triangulated_face" {
        coordinates: Id, pnindex: Vec<u32>, triangles: Vec<Vec<u32>>
    }
    ComplexTriangulatedSurfaceSet "complex_triangulated_surface_set" {
        coordinates: Id, pnindex: Vec<u32>, triangle_strips: Vec<Vec<u32>>, triangle_fans: Vec<Vec<u32>>
    }
    ComplexTriangulatedFace "complex_triangulated_face" {
        coordinates: Id, pnindex: Vec<u32>, triangle_strips: Vec<Vec<u32>>, triangle_fans: Vec<Vec<u32>>
    }

    // Styles
    PreDefinedItem "pre_defined_item" { name: String }
    ColourRgb "colour_rgb" { red: f64, green: f64, blue: f64 }
    CurveStyle "curve_style" { curve_colour: Option<Id> }
    FillAreaStyle "fill_area_style" { fill_styles: Vec<Id> }
    FillAreaStyleColour "fill_area_style_colour" { fill_colour: Id }
    SurfaceStyleUsage "surface_style_usage" { style: Id }
    SurfaceSideStyle "surface_side_style" { styles: Vec<Id> }
    SurfaceStyleFillArea "surface_style_fill_area" { fill_area: Id }
    TextStyle "text_style" { character_appearance: Id }
    TextStyleForDefinedFont "text_style_for_defined_font" { text_colour: Id }
    TextStyleWithBoxCharacteristics "text_style_with_box_characteristics" {
        characteristics: Vec<Parameter>
    }
    SymbolStyle "symbol_style" { style_of_symbol: Id }
    SymbolColour "symbol_colour" { colour_of_symbol: Id }
    PresentationStyleAssignment "presentation_style_assignment" { styles: Vec<Parameter> }
    StyledItem "styled_item" { styles: Vec<Id>, item: Id }
    Invisibility "invisibility" {}
    ContextDependentInvisibility "context_dependent_invisibility" { presentation_context: Id }

    // Annotations and views
    AnnotationOccurrence "annotation_occurrence" {}
    TerminatorSymbol "terminator_symbol" { annotated_curve: Id }
    AnnotationFillArea "annotation_fill_area" { boundaries: Vec<Id> }
    AnnotationPlaceholderOccurrence "annotation_placeholder_occurrence" {
        item: Id, line_spacing: f64
    }
    AnnotationPlaceholderOccurrenceWithLeaderLine "annotation_placeholder_occurrence_with_leader_line" {
        leader_line: Vec<Id>
    }
    AnnotationPlaceholderLeaderLine "annotation_placeholder_leader_line" {
        geometric_elements: Vec<Id>
    }
    AnnotationPlane "annotation_plane" { name: Option<String>, item: Id, elements: Option<Vec<Id>> }
    TextLiteral "text_literal" { literal: String, placement: Id, alignment: Option<String> }
    TextLiteralWithAssociatedCurves "text_literal_with_associated_curves" {
        associated_curves: Vec<Id>
    }
    TextLiteralWithBlankingBox "text_literal_with_blanking_box" { blanking: Id }
    CompositeText "composite_text" { collected_text: Vec<Id> }
    CompositeTextWithAssociatedCurves "composite_text_with_associated_curves" {
        associated_curves: Vec<Id>
    }
    CompositeTextWithBlankingBox "composite_text_with_blanking_box" { blanking: Id }
    SymbolTarget "symbol_target" { placement: Id, x_scale: f64, y_scale: f64 }
    DefinedSymbol "defined_symbol" { definition: Id, target: Id }
    DraughtingCallout "draughting_callout" { contents: Vec<Id> }
    ViewVolume "view_volume" { projection_point: Id, view_plane_distance: f64 }
    CameraModelD3 "camera_model_d3" {
        name: Option<String>, view_reference_system: Id, perspective_of_volume: Id
    }
    CameraUsage "camera_usage" { mapped_representation: Id }
}
