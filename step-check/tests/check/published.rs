//! The errata and the profile, against the published schemas that they are for.

mod twins;

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::{env, fs};

use express_model::AS_PUBLISHED;
use step_check::{Cache, Catalog, Checked, Checker, Erratum, Source};
use step_runtime::{Code, Finding, Options, Report};
use tempfile::TempDir;

use crate::shop::input;

/// What the STEP cases share. Other rules that a case breaks are of no interest here.
const COMMON: &str = "#1=GEOMETRIC_REPRESENTATION_CONTEXT('','',3);#2=CARTESIAN_POINT('',(0.,0.,0.));
    #3=(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT($,.METRE.));#4=PRESENTATION_STYLE_ASSIGNMENT((NULL_STYLE(.NULL.)));
    #5=SHAPE_REPRESENTATION('',(#2),#1);#6=CARTESIAN_POINT('',(1.,0.,0.));#7=POLYLINE('',(#2,#6));
    #8=UNCERTAINTY_MEASURE_WITH_UNIT(LENGTH_MEASURE(1.),#3,'a','');#9=AXIS2_PLACEMENT_3D('',#2,$,$);";

const STYLED_SURFACE: &str = "#10=COLOUR_RGB('',1.,0.,0.);#11=SURFACE_STYLE_RENDERING(.NORMAL_SHADING.,#10);
    #13=(SURFACE_STYLE_BOUNDARY($)SURFACE_STYLE_SILHOUETTE($));#14=SURFACE_SIDE_STYLE('',({}));
    #15=SURFACE_STYLE_USAGE(.BOTH.,#14);#16=PRESENTATION_STYLE_ASSIGNMENT((#15));#17=STYLED_ITEM('',(#16),#2);
    #18=MECHANICAL_DESIGN_GEOMETRIC_PRESENTATION_REPRESENTATION('',(#17),#1);";

const CALLOUT_OF_ASPECT: &str =
    "#10=SHAPE_ASPECT('','',$,.T.);#11=DRAUGHTING_MODEL_ITEM_ASSOCIATION('','',#10,$,#12);#12={};";

const FEATURE: &str = "#10=DATUM_FEATURE('','',$,.T.);{}";
const TARGET: &str = "#10=DATUM_TARGET('','',$,.T.,'1');{}";
const LINK_TO_ASPECT: &str =
    "#12=SHAPE_ASPECT('','',$,.F.);#14=SHAPE_ASPECT_RELATIONSHIP('','',#10,#12);";
const LINKS_TO_DATUM_AND_ASPECT: &str = "#11=DATUM('','',$,.F.,'A');#12=SHAPE_ASPECT('','',$,.F.);
    #13=SHAPE_ASPECT_RELATIONSHIP('','',#10,#11);#14=SHAPE_ASPECT_RELATIONSHIP('','',#10,#12);";

/// A solid with a hollow, in each kind of representation. The gap is the hollow's face: #14 is an
/// advanced face on a plane, and #15 has no surface.
const HOLLOW_SOLID: &str = "#10=VERTEX_POINT('',#2);#11=VERTEX_LOOP('',#10);#12=FACE_BOUND('',#11,.T.);
    #13=PLANE('',#9);#14=ADVANCED_FACE('',(#12),#13,.T.);#15=FACE('',(#12));#16=CLOSED_SHELL('',(#14));
    #17=CLOSED_SHELL('',({}));#18=ORIENTED_CLOSED_SHELL('',*,#17,.F.);
    #19=(BREP_WITH_VOIDS((#18))FACETED_BREP()GEOMETRIC_REPRESENTATION_ITEM()MANIFOLD_SOLID_BREP(#16)
    REPRESENTATION_ITEM('')SOLID_MODEL());#20=FACETED_BREP_SHAPE_REPRESENTATION('',(#19),#1);
    #21=BREP_WITH_VOIDS('',#16,(#18));#22=ADVANCED_BREP_SHAPE_REPRESENTATION('',(#21),#1);
    #23=ELEMENTARY_BREP_SHAPE_REPRESENTATION('',(#21),#1);";

const SUBFIGURE: &str =
    "#10=DRAUGHTING_SUBFIGURE_REPRESENTATION('',(#9),#1);#11=SYMBOL_REPRESENTATION_MAP(#9,#10);
    #12=SYMBOL_TARGET('',#9,1.,1.);#13=ANNOTATION_SYMBOL('',#11,#12);#14={}('',(#4),#13);";

/// A window that is at the origin and faces along (1, 1, 1), and a camera whose placement is the gap.
const CAMERA: &str =
    "#10=DIRECTION('',(1.,1.,1.));#11=AXIS2_PLACEMENT_3D('',#2,#10,$);#12=PLANAR_BOX('',1.,1.,#11);
    #13=VIEW_VOLUME(.PARALLEL.,#2,0.,0.,.F.,0.,.F.,.F.,#12);#14=CAMERA_MODEL_D3('',{},#13);
    #15=DIRECTION('',(1.,1.,1.0001));#16=AXIS2_PLACEMENT_3D('',#2,#15,$);
    #17=CARTESIAN_POINT('',(0.,0.,0.001));#18=AXIS2_PLACEMENT_3D('',#17,#10,$);";

/// An interval whose bounds and duration are the gap. #11 lasts a second, and #12 minus one.
const INTERVAL: &str =
    "#10=CALENDAR_DATE(2020,1,1);#11=TIME_MEASURE_WITH_UNIT(TIME_MEASURE(1.),#3);
    #12=TIME_MEASURE_WITH_UNIT(TIME_MEASURE(-1.),#3);#13=TIME_INTERVAL_WITH_BOUNDS('','',$,{});";

/// Every kind of hole that has an optional tolerance, which is the gap. The bounds of #14 are
/// lengths, and those of #15 are angles.
const HOLES: &str = "#12=LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE(1.),#3);#13=PLANE_ANGLE_MEASURE_WITH_UNIT(PLANE_ANGLE_MEASURE(1.),#3);
    #14=TOLERANCE_VALUE(#12,#12);#15=TOLERANCE_VALUE(#13,#13);
    #20=BASIC_ROUND_HOLE('',$,#12,{},#12,$,#5,.F.);#21=SPOTFACE_DEFINITION('',$,#12,{},#12,$,#5,#12,{});
    #22=COUNTERBORE_HOLE_DEFINITION('',$,#5,(#21),#12,{},#12,$,.F.);
    #23=COUNTERDRILL_HOLE_DEFINITION('',$,#5,#21,#13,{},#12,{},#12,$,.F.);
    #24=COUNTERSINK_HOLE_DEFINITION('',$,#5,#13,{},#12,$,#12,{},#12,$,.F.);";

/// A hole that is defined by its parts, which has all four. The gap adds to them.
const HOLE_OF_PARTS: &str = "#10=ROUND_HOLE('',$);#11=PRODUCT_DEFINITION_SHAPE('',$,#10);
    #12=SHAPE_ASPECT('','diameter occurrence',#11,.T.);#13=CIRCULAR_CLOSED_PROFILE('',$,$,.F.);
    #14=SHAPE_DEFINING_RELATIONSHIP('diameter','profile usage',#13,#12);
    #15=SHAPE_ASPECT('','hole depth occurrence',#11,.T.);#16=PATH_FEATURE_COMPONENT('','linear',$,.F.);
    #17=SHAPE_DEFINING_RELATIONSHIP('hole depth','path feature component usage',#16,#15);
    #18=SHAPE_ASPECT('','bottom condition occurrence',#11,.T.);#19=HOLE_BOTTOM('','flat',$,.F.);
    #20=FEATURE_COMPONENT_RELATIONSHIP('','hole bottom usage',#19,#18);
    #21=SHAPE_ASPECT('','change in diameter occurrence',#11,.T.);#22=TAPER('','angle taper',$,.F.);
    #23=FEATURE_COMPONENT_RELATIONSHIP('','taper usage',#22,#21);{}";
const EXPLICIT_HOLE: &str = "#30=EXPLICIT_ROUND_HOLE('',$,$,$,$,$,#5);";
const HOLE_WITHOUT_PARTS: &str = "#30=ROUND_HOLE('',$);#31=PRODUCT_DEFINITION_SHAPE('',$,#30);";

/// An erratum's rule, entity or select; records with a gap; what makes them sound; what makes them faulty.
const CASES: &[[&str; 4]] = &[
    [
        "application_protocol_definition_required.wr1",
        "#10=APPLICATION_CONTEXT('');#11=APPLICATION_PROTOCOL_DEFINITION('','{}',2010,#10);",
        "automotive_design",
        "ship_design",
    ],
    ["subtype_mandatory_founded_item.wr1", "{}", "", "#10=FOUNDED_ITEM();"],
    [
        "consistent_uncertainty.wr1",
        "#10=UNCERTAINTY_MEASURE_WITH_UNIT(LENGTH_MEASURE(2.),#3,'{}','');
         #11=GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT('','',(#8,#10));
         #12=GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT('','',(#8));",
        "b",
        "a",
    ],
    [
        "consistent_uncertainty.wr2",
        "#10=UNCERTAINTY_MEASURE_WITH_UNIT(LENGTH_MEASURE(2.),#3,'{}','');
         #11=UNCERTAINTY_ASSIGNED_REPRESENTATION('',(#2),#1,(#8,#10));",
        "b",
        "a",
    ],
    [
        "consistent_uncertainty.wr3",
        "#10=STANDARD_UNCERTAINTY('a','',1.);#11=STANDARD_UNCERTAINTY('{}','',2.);
         #12=QUALIFIED_REPRESENTATION_ITEM('',(#10,#11));",
        "b",
        "a",
    ],
    [
        "draughting_annotation_occurrence.wr7",
        "#11=TEXT_STRING_REPRESENTATION('',(#2),#1);#12=REPRESENTATION_MAP(#2,#11);
         #13=AXIS2_PLACEMENT_3D('',#2,$,$);#14=ANNOTATION_TEXT('',#12,#13);
         #10=({}DRAUGHTING_ANNOTATION_OCCURRENCE()REPRESENTATION_ITEM('')STYLED_ITEM((#4),#14));",
        "ANNOTATION_OCCURRENCE()",
        "ANNOTATION_OCCURRENCE()ANNOTATION_TEXT_OCCURRENCE()",
    ],
    [
        "surface_style_rendering_with_properties.wr1",
        "#10=COLOUR_RGB('',1.,0.,0.);#11=SURFACE_STYLE_TRANSPARENT(0.5);#12=SURFACE_STYLE_TRANSPARENT(0.);
         #13=SURFACE_STYLE_RENDERING_WITH_PROPERTIES(.NORMAL_SHADING.,#10,({}));",
        "#11",
        "#11,#12",
    ],
    [
        "styled_item.wr1",
        "#10=PRESENTATION_STYLE_BY_CONTEXT((NULL_STYLE(.NULL.)),#5);#11=STYLED_ITEM('',({}),#2);",
        "#10",
        "#10,#4",
    ],
    [
        "tessellated_item.wr1",
        "#10=COORDINATES_LIST('',1,((0.,0.,0.)));#11=TESSELLATED_GEOMETRIC_SET('',(#10));
         #12=TESSELLATED_ANNOTATION_OCCURRENCE('',(#4),#11);#13={}('',(#12),#1);",
        "DRAUGHTING_MODEL",
        "SHAPE_REPRESENTATION",
    ],
    [
        "unequally_disposed_geometric_tolerance.wr1",
        "#10=LENGTH_MEASURE_WITH_UNIT({},#3);#11=UNEQUALLY_DISPOSED_GEOMETRIC_TOLERANCE('','',#10,$,#10);",
        "LENGTH_MEASURE(0.)",
        "DESCRIPTIVE_MEASURE('some')",
    ],
    [
        "item_identified_representation_usage.wr1",
        "#10=ITEM_IDENTIFIED_REPRESENTATION_USAGE('','',$,#5,SET_REPRESENTATION_ITEM(({})));",
        "#2",
        "#6",
    ],
    ["datum_target.wr5", "#10={}('','point',$,.T.,'1');", "PLACED_DATUM_TARGET_FEATURE", "DATUM_TARGET"],
    ["annotation_occurrence.wr1", "#10=GEOMETRIC_CURVE_SET('',(#7));#11=ANNOTATION_OCCURRENCE('',(#4),{});", "#10", "#7"],
    [
        "annotation_occurrence.wr2",
        "#10=ANNOTATION_OCCURRENCE('',(#4),#2);#11={}('',(#10),#1);",
        "DRAUGHTING_MODEL",
        "SHAPE_REPRESENTATION",
    ],
    ["advanced_brep_shape_representation.wr2", HOLLOW_SOLID, "#14", "#15"],
    ["advanced_brep_shape_representation.wr3", HOLLOW_SOLID, "#14", "#15"],
    ["faceted_brep_shape_representation.wr2", HOLLOW_SOLID, "#14", "#15"],
    ["faceted_brep_shape_representation.wr3", HOLLOW_SOLID, "#14", "#15"],
    ["elementary_brep_shape_representation.wr2", HOLLOW_SOLID, "#14", "#15"],
    ["elementary_brep_shape_representation.wr3", HOLLOW_SOLID, "#14", "#15"],
    ["elementary_brep_shape_representation.wr4", HOLLOW_SOLID, "#14", "#15"],
    ["tessellated_brep_shape_representation.wr2", "#10=TESSELLATED_FACE_SURFACE('',$,$,.T.);#11=FACE('',$);#12=CLOSED_SHELL('',(#10));
         #13=CLOSED_SHELL('',({}));#14=ORIENTED_CLOSED_SHELL('',*,#13,.F.);#15=BREP_WITH_VOIDS('',#12,(#14));
         #16=TESSELLATED_BREP_SHAPE_REPRESENTATION('',(#15),#1);", "#10", "#11"],
    [
        "subtype_mandatory_shape_representation.wr1",
        "#10=PRODUCT_DEFINITION_SHAPE('','',$);#11=SHAPE_ASPECT('','',#10,.T.);
         #12=PROPERTY_DEFINITION('','',#11);#13=SHAPE_DEFINITION_REPRESENTATION({},#5);",
        "#12",
        "#10",
    ],
    [
        "compound_features_of_equal_type.wr1",
        "#10=SHAPE_ASPECT('','',$,.T.);#11=SHAPE_ASPECT_RELATIONSHIP('{}','',#10,#10);",
        "touches",
        "compound feature ordering",
    ],
    [
        "mechanical_design_geometric_presentation_representation.wr8",
        STYLED_SURFACE,
        "#11",
        "#13",
    ],
    [
        "mechanical_design_geometric_presentation_representation.wr9",
        STYLED_SURFACE,
        "#11",
        "#13",
    ],
    [
        "surface_style_parameter_line.wr1",
        "#10=SURFACE_STYLE_PARAMETER_LINE($,(U_DIRECTION_COUNT(2){}));",
        "",
        ",U_DIRECTION_COUNT(3)",
    ],
    [
        "draughting_model_items_constraint.wr1",
        "#10=GEOMETRIC_CURVE_SET('',(#7));#11=ANNOTATION_OCCURRENCE('',(#4),{});
         #12=DRAUGHTING_MODEL('',(#11),#1);",
        "#10",
        "#7",
    ],
    [
        "draughting_model_items_constraint.wr2",
        "#10=GEOMETRIC_CURVE_SET('',(#7));#11=ANNOTATION_CURVE_OCCURRENCE('',(#4),{});
         #12=DRAUGHTING_CALLOUT('',(#11));#13=DRAUGHTING_MODEL('',(#12),#1);",
        "#10",
        "#7",
    ],
    [
        "draughting_symbol_representation.wr4",
        "#10=DRAUGHTING_SYMBOL_REPRESENTATION('',(#9),#1);#11=SYMBOL_REPRESENTATION_MAP(#9,#10);
         #12=SYMBOL_TARGET('',#9,1.,1.);#13=ANNOTATION_SYMBOL('',#11,#12);#14={}('',(#4),#13);",
        "ANNOTATION_SYMBOL_OCCURRENCE",
        "STYLED_ITEM",
    ],
    ["draughting_subfigure_representation.wr2", SUBFIGURE, "ANNOTATION_SUBFIGURE_OCCURRENCE", "STYLED_ITEM"],
    ["draughting_subfigure_representation.wr3", SUBFIGURE, "ANNOTATION_SUBFIGURE_OCCURRENCE", "STYLED_ITEM"],
    [
        "dimension_callout_component_relationship.wr5",
        "#10=ANNOTATION_TEXT_OCCURRENCE('suffix text',(#4),$);#11=DRAUGHTING_CALLOUT('',(#10));
         #12=DIMENSION_CALLOUT_COMPONENT_RELATIONSHIP('{}','',#11,#11);",
        "suffix",
        "prefix",
    ],
    [
        "dimension_callout_component_relationship.wr6",
        "#10=ANNOTATION_TEXT_OCCURRENCE('prefix text',(#4),$);#11=DRAUGHTING_CALLOUT('',(#10));
         #12=DIMENSION_CALLOUT_COMPONENT_RELATIONSHIP('{}','',#11,#11);",
        "prefix",
        "suffix",
    ],
    ["draughting_model_item_association.wr3", CALLOUT_OF_ASPECT, "ANGULAR_DIMENSION('',$);#13=ANGULAR_SIZE(#10,'angle',.EQUAL.)", "ANGULAR_DIMENSION('',$);#13=DIMENSIONAL_SIZE(#10,'diameter')"],
    ["draughting_model_item_association.wr3", CALLOUT_OF_ASPECT, "ANGULAR_DIMENSION('',$);#13=ANGULAR_LOCATION('',$,#10,$,.EQUAL.)", "ANGULAR_DIMENSION('',$);#13=DIMENSIONAL_LOCATION('',$,#10,$)"],
    ["draughting_model_item_association.wr4", CALLOUT_OF_ASPECT, "CURVE_DIMENSION('',$);#13=DIMENSIONAL_SIZE(#10,'curve dimension')", "CURVE_DIMENSION('',$);#13=DIMENSIONAL_SIZE(#10,'length')"],
    ["draughting_model_item_association.wr4", CALLOUT_OF_ASPECT, "CURVE_DIMENSION('',$);#13=DIMENSIONAL_LOCATION_WITH_PATH('',$,#10,$,$)", "CURVE_DIMENSION('',$)"],
    ["draughting_model_item_association.wr5", CALLOUT_OF_ASPECT, "DIAMETER_DIMENSION('',$);#13=DIMENSIONAL_SIZE(#10,'diameter')", "DIAMETER_DIMENSION('',$);#13=ANGULAR_SIZE(#10,'angle',.EQUAL.)"],
    ["draughting_model_item_association.wr6", CALLOUT_OF_ASPECT, "LINEAR_DIMENSION('',$);#13=DIMENSIONAL_SIZE(#10,'height')", "LINEAR_DIMENSION('',$);#13=DIMENSIONAL_SIZE(#10,'radius')"],
    ["draughting_model_item_association.wr6", CALLOUT_OF_ASPECT, "LINEAR_DIMENSION('',$);#13=DIMENSIONAL_LOCATION('',$,#10,$)", "LINEAR_DIMENSION('',$);#13=ANGULAR_LOCATION('',$,#10,$,.EQUAL.)"],
    ["draughting_model_item_association.wr7", CALLOUT_OF_ASPECT, "RADIUS_DIMENSION('',$);#13=DIMENSIONAL_SIZE(#10,'radius')", "RADIUS_DIMENSION('',$);#13=DIMENSIONAL_SIZE(#10,'diameter')"],
    ["draughting_model_item_association.wr8", CALLOUT_OF_ASPECT, "GEOMETRICAL_TOLERANCE_CALLOUT('',$);#13=FLATNESS_TOLERANCE('','',$,#10)", "GEOMETRICAL_TOLERANCE_CALLOUT('',$)"],
    ["datum_feature.wr1", FEATURE, LINKS_TO_DATUM_AND_ASPECT, LINK_TO_ASPECT],
    ["datum_feature.feature_basis_relationship", FEATURE, LINKS_TO_DATUM_AND_ASPECT, ""],
    ["datum_target.wr1", TARGET, LINKS_TO_DATUM_AND_ASPECT, LINK_TO_ASPECT],
    ["datum_target.target_basis_relationship", TARGET, LINKS_TO_DATUM_AND_ASPECT, ""],
    [
        "mapped_item.wr1",
        "#10=SHAPE_REPRESENTATION('',(#9{}),#1);#11=REPRESENTATION_MAP(#9,#10);
         #12=MAPPED_ITEM('',#11,#9);#13=SHAPE_REPRESENTATION('',(#12),#1);",
        "",
        ",#12",
    ],
    [
        "product_category_relationship",
        "#10=PRODUCT_CATEGORY('a',$);#11=PRODUCT_CATEGORY('b',$);#12=PRODUCT_CATEGORY('c',$);
         #13=PRODUCT_CATEGORY_RELATIONSHIP('',$,#10,#11);#14=PRODUCT_CATEGORY_RELATIONSHIP('',$,#11,{});",
        "#12",
        "#10",
    ],
    ["subtype_mandatory_annotation_occurrence.wr1", "#10={};", "ANNOTATION_PLANE('',(#4),$,$)", "ANNOTATION_OCCURRENCE('',(#4),#2)"],
    ["subtype_mandatory_externally_defined_item.wr1", "#10={};", "EXTERNALLY_DEFINED_DIMENSION_DEFINITION($,'',IDENTIFIER('a'),$)", "EXTERNALLY_DEFINED_ITEM(IDENTIFIER('a'),$)"],
    ["subtype_exclusiveness_pre_defined_item.wr1", "#10=(PRE_DEFINED_ITEM('plus')PRE_DEFINED_MARKER(){}PRE_DEFINED_SYMBOL());", "PRE_DEFINED_POINT_MARKER_SYMBOL()", ""],
    ["approximation_tolerance_deviation.wr1", "#10=APPROXIMATION_TOLERANCE_DEVIATION($,(CURVE_TOLERANCE_DEVIATION(1.){}),$);", "", ",CURVE_TOLERANCE_DEVIATION(2.)"],
    ["approximation_tolerance_parameter.wr1", "#10=APPROXIMATION_TOLERANCE_PARAMETER((CURVE_TOLERANCE_PARAMETER(1.){}));", "", ",CURVE_TOLERANCE_PARAMETER(2.)"],
    ["camera_model_d3.wr1", CAMERA, "#11", "#16"],
    ["camera_model_d3.wr1", CAMERA, "#11", "#18"],
    ["round_hole.wr1", HOLE_OF_PARTS, EXPLICIT_HOLE, HOLE_WITHOUT_PARTS],
    ["round_hole.wr2", HOLE_OF_PARTS, EXPLICIT_HOLE, HOLE_WITHOUT_PARTS],
    ["round_hole.wr3", HOLE_OF_PARTS, EXPLICIT_HOLE, HOLE_WITHOUT_PARTS],
    ["round_hole.wr4", HOLE_OF_PARTS, EXPLICIT_HOLE, "#30=SHAPE_ASPECT('','change in diameter occurrence',#11,.T.);
         #31=FEATURE_COMPONENT_RELATIONSHIP('','taper usage',#22,#30);"],
    ["composite_hole.wr1", "#10={};", "EXPLICIT_COMPOSITE_HOLE('','counterbore',#5)", "COMPOSITE_HOLE('','deep')"],
    ["composite_hole.wr3", "#10={};", "EXPLICIT_COMPOSITE_HOLE('','',#5)", "COMPOSITE_HOLE('','countersunk')"],
    ["basic_round_hole.wr3", HOLES, "$", "#15"],
    ["basic_round_hole.wr4", HOLES, "$", "#15"],
    ["explicit_round_hole.wr2", HOLES, "$", "#15"],
    ["explicit_round_hole.wr3", HOLES, "$", "#15"],
    ["spotface_definition.wr1", HOLES, "$", "#15"],
    ["spotface_definition.wr2", HOLES, "$", "#15"],
    ["counterbore_hole_definition.wr2", HOLES, "$", "#15"],
    ["counterbore_hole_definition.wr3", HOLES, "$", "#15"],
    ["counterdrill_hole_definition.wr2", HOLES, "$", "#14"],
    ["counterdrill_hole_definition.wr3", HOLES, "$", "#14"],
    ["counterdrill_hole_definition.wr4", HOLES, "$", "#15"],
    ["counterdrill_hole_definition.wr5", HOLES, "$", "#15"],
    ["countersink_hole_definition.wr2", HOLES, "$", "#14"],
    ["countersink_hole_definition.wr3", HOLES, "$", "#14"],
    ["countersink_hole_definition.wr6", HOLES, "$", "#15"],
    ["countersink_hole_definition.wr7", HOLES, "$", "#15"],
    ["approved_item", "#10=PRODUCT_DEFINITION('','',$,$);#11=PRODUCT_DEFINITION_FORMATION('','',$);#12=CC_DESIGN_APPROVAL($,({}));", "#10,#11", "#2"],
    ["time_interval_with_bounds.wr3", INTERVAL, "$,#10,#12", "#10,$,#12"],
    ["time_interval_with_bounds.wr4", INTERVAL, "#10,$,#11", "$,#10,#11"],
    [
        "product_definition_occurrence.wr1",
        "#10=PRODUCT_DEFINITION('','',$,$);#11=PRODUCT_DEFINITION_OCCURRENCE_REFERENCE($,'',$,$,'',$,$);
         #12=PRODUCT_DEFINITION_OCCURRENCE('',$,$,{},$);",
        "#10",
        "#11",
    ],
    [
        "compound_shape_representation.wr4",
        "#10={}('',(#9),#1);#11=REPRESENTATION_MAP(#9,#10);#12=MAPPED_ITEM('',#11,#9);
         #13=COMPOUND_SHAPE_REPRESENTATION('',(#12),#1);",
        "EDGE_BASED_WIREFRAME_SHAPE_REPRESENTATION",
        "SHAPE_REPRESENTATION",
    ],
    ["IfcServiceLifeFactor.WR31", "#10=IFCSERVICELIFEFACTOR('',$,{},$,.USERDEFINED.,$,IFCRATIOMEASURE(1.),$);", "'frost'", "$"],
    [
        "IfcTransportElement.CorrectPredefinedType",
        "#10=IFCTRANSPORTELEMENT('',$,$,$,{},$,$,$,IFCTRANSPORTELEMENTNONFIXEDTYPEENUM(.USERDEFINED.));",
        "'sledge'",
        "$",
    ],
    [
        "IfcImpactProtectionDeviceType.CorrectPredefinedType",
        "#10=IFCIMPACTPROTECTIONDEVICETYPE('',$,'',$,$,$,$,$,{},IFCVIBRATIONDAMPERTYPEENUM(.USERDEFINED.));",
        "'buffer'",
        "$",
    ],
    ["IfcNamedUnit.WR1", "#10=IFCSIUNIT(*,.ELECTRICCAPACITANCEUNIT.,$,.{}.);", "FARAD", "OHM"],
];

/// Rules, and records that satisfy them both as published and as corrected.
const SOUND_AS_PUBLISHED: &[[&str; 2]] = &[
    [
        "consistent_uncertainty.wr1",
        "#10=UNCERTAINTY_MEASURE_WITH_UNIT(LENGTH_MEASURE(2.),#3,'a','');
         #11=GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT('','',(#8,#10));",
    ],
    ["item_identified_representation_usage.wr1", "#10=ITEM_IDENTIFIED_REPRESENTATION_USAGE('','',$,#5,#2);"],
    [
        "composite_hole.wr3",
        "#10=COMPOSITE_HOLE('','countersunk');#11=PRODUCT_DEFINITION_SHAPE('',$,#10);
         #12=COMPOSITE_SHAPE_ASPECT('',$,#11,.T.);#13=FEATURE_COMPONENT_RELATIONSHIP('',$,#12,#14);
         #14=(CHARACTERIZED_OBJECT('',$)FEATURE_DEFINITION()INSTANCED_FEATURE()ROUND_HOLE()SHAPE_ASPECT('',$,$,.T.));
         #15=PRODUCT_DEFINITION_SHAPE('',$,#14);#16=SHAPE_ASPECT('','change in diameter occurrence',#15,.T.);
         #17=TAPER('','angle taper',$,.F.);#18=FEATURE_COMPONENT_RELATIONSHIP('','taper usage',#16,#17);",
    ],
    [
        "IfcNamedUnit.WR1",
        "#10=IFCDIMENSIONALEXPONENTS(-2,1,4,1,0,0,0);#11=IFCCONTEXTDEPENDENTUNIT(#10,.ELECTRICCAPACITANCEUNIT.,'');",
    ],
];

/// An edition, a rule, and records with a fault that is easily missed there.
const FAULTY: &[[&str; 3]] = &[
    [
        "ap242e2",
        "item_identified_representation_usage.wr1",
        "#10=ITEM_IDENTIFIED_REPRESENTATION_USAGE('','',$,#5,#6);",
    ],
    [
        "ap242e2",
        "item_identified_representation_usage.wr1",
        "#10=ITEM_IDENTIFIED_REPRESENTATION_USAGE('','',$,#5,SET_REPRESENTATION_ITEM((#2,#6)));",
    ],
    // Two representations copy each other, and each map has a harmless first user.
    [
        "ap242",
        "mapped_item.wr1",
        "#10=SHAPE_REPRESENTATION('',(#16),#1);#11=SHAPE_REPRESENTATION('',(#17),#1);
         #12=REPRESENTATION_MAP(#9,#10);#13=REPRESENTATION_MAP(#9,#11);#14=MAPPED_ITEM('',#12,#9);
         #15=MAPPED_ITEM('',#13,#9);#16=MAPPED_ITEM('',#13,#9);#17=MAPPED_ITEM('',#12,#9);",
    ],
    // Two representations copy each other, and neither copy is an item of its own.
    [
        "ap214",
        "mapped_item.wr1",
        "#10=SHAPE_REPRESENTATION('',(#16),#1);#11=SHAPE_REPRESENTATION('',(#17),#1);
         #12=REPRESENTATION_MAP(#9,#10);#13=REPRESENTATION_MAP(#9,#11);#14=MAPPED_ITEM('',#12,#9);
         #15=MAPPED_ITEM('',#13,#9);#18=REPRESENTATION_MAP(#2,#5);#16=MAPPED_ITEM('',#18,#15);
         #17=MAPPED_ITEM('',#18,#14);",
    ],
];

/// The rules whose faulty case passes as published, because the slip turns their test round. No other
/// correction may reject a case that the published rule accepts.
const REVERSED: &[&str] = &[
    "draughting_annotation_occurrence.wr7",
    "draughting_symbol_representation.wr4",
    "draughting_subfigure_representation.wr2",
    "draughting_subfigure_representation.wr3",
    "product_definition_occurrence.wr1",
];

/// Rules, and the editions in which their slip only lets faults pass.
const ONLY_TOO_LENIENT: &[(&str, &[&str])] =
    &[("mapped_item.wr1", &["ap203e2", "ap209", "ap210", "ap242", "ap242e2", "ap242e3"])];

fn corpus() -> PathBuf {
    env::var_os("EXPRESS_CORPUS").expect("EXPRESS_CORPUS is set").into()
}

/// The names of all that is corrected in `edition`.
fn corrected_in(edition: &str) -> BTreeSet<&'static str> {
    let all = Catalog::built_in().errata().iter();
    all.filter(|it| it.editions.iter().any(|it| it == edition))
        .flat_map(Erratum::subjects)
        .collect()
}

fn check(checker: &Checker, records: &str) -> Checked {
    checker.check_input(input("", &(COMMON.to_owned() + records)), &Options::new()).unwrap()
}

/// The codes of the findings about the rule, entity or select called `name`.
fn verdicts(report: &Report, name: &str) -> Vec<Code> {
    let is_about_it = |finding: &&Finding| match finding.rule.as_deref() {
        Some(rule) => [rule, rule.split_once('.').map_or("", |(owner, _)| owner)]
            .iter()
            .any(|it| it.eq_ignore_ascii_case(name)),
        None => [&finding.expected, &finding.found].iter().any(|it| it.as_deref() == Some(name)),
    };
    report.findings.iter().filter(is_about_it).map(|it| it.code).collect()
}

/// A checker for one edition, and the cache that it reads.
fn checker_for(edition: &str) -> (Checker, TempDir) {
    let (catalog, folder) = (Catalog::built_in(), tempfile::tempdir().unwrap());
    let (entry, cache) = (catalog.look_up(edition).unwrap(), Cache::at(folder.path()));
    for file in catalog.needed_by(entry).chain([entry]) {
        cache.store(file, &fs::read(corpus().join(&file.path)).unwrap()).unwrap();
    }
    (Checker::new().schema(Source::Published(catalog, entry, cache)), folder)
}

#[test]
fn each_erratum_has_a_case() {
    let names: BTreeSet<_> =
        Catalog::built_in().errata().iter().flat_map(Erratum::subjects).collect();
    assert_eq!(names, CASES.iter().map(|&[name, ..]| name).collect());
    let further = SOUND_AS_PUBLISHED.iter().map(|it| it[0]).chain(FAULTY.iter().map(|it| it[1]));
    assert!(names.is_superset(&further.collect()));
}

#[test]
#[ignore = "needs the published files: set EXPRESS_CORPUS"]
fn each_correction_passes_a_sound_file_and_fails_a_faulty_one_in_each_of_its_editions() {
    let has_error =
        |codes: &[Code]| codes.iter().any(|it| !matches!(it, Code::Slip | Code::NotEvaluated));
    let mut wrong = Vec::new();
    for edition in Catalog::built_in().names() {
        let names = corrected_in(edition);
        let (checker, _cache) = checker_for(edition);
        let mut expect = |holds: bool, name: &str, what: &str, codes: &[Code]| {
            wrong.extend((!holds).then(|| format!("{edition}, {name}: {what} gives {codes:?}")));
        };

        for &[name, records, sound, faulty] in CASES.iter().filter(|it| names.contains(it[0])) {
            let [sound, faulty] = [sound, faulty].map(|gap| records.replace("{}", gap));
            let mut lenient = ONLY_TOO_LENIENT.iter();
            let has_slips =
                !lenient.any(|(rule, editions)| *rule == name && editions.contains(&edition));
            let codes = verdicts(&check(&checker, &sound).report, name);
            let holds = codes.iter().all(|&it| it == Code::Slip) && codes.is_empty() != has_slips;
            expect(holds, name, "the sound case", &codes);
            let faulty = check(&checker, &faulty);
            let codes = verdicts(&faulty.report, name);
            expect(has_error(&codes), name, "the faulty case", &codes);
            // An entity or a select has no published version in the corrected schema, but a rule has.
            if name.contains('.') {
                let codes = verdicts(&faulty.model.validate(), &format!("{name}{AS_PUBLISHED}"));
                let holds = has_error(&codes) != REVERSED.contains(&name);
                expect(holds, name, "the faulty case, as published,", &codes);
            }
        }
        for &[name, records] in SOUND_AS_PUBLISHED.iter().filter(|it| names.contains(it[0])) {
            let codes = verdicts(&check(&checker, records).report, name);
            expect(codes.is_empty(), name, "what is sound as published", &codes);
        }
        for &[_, name, records] in FAULTY.iter().filter(|it| it[0] == edition) {
            let codes = verdicts(&check(&checker, records).report, name);
            expect(has_error(&codes), name, "a further faulty case", &codes);
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
#[ignore = "needs the published files: set EXPRESS_CORPUS"]
fn each_tolerated_rule_is_in_a_published_schema() {
    let schemas = ["ap203", "ap214", "ap242e2"].map(|edition| {
        let (checker, _cache) = checker_for(edition);
        checker.check_input(input("", ""), &Options::new()).unwrap().model.schema().clone()
    });
    for tolerated in Catalog::built_in().tolerated() {
        for rule in &tolerated.rules {
            assert!(schemas.iter().any(|it| it.check_rule_name(rule).is_ok()), "{rule}");
        }
        for entity in &tolerated.only_for {
            assert!(schemas.iter().any(|it| it.find_entity(entity).is_some()), "{entity}");
        }
    }
}

#[test]
fn each_schema_with_errata_has_a_fingerprint() {
    let editions = Catalog::built_in().errata().iter().flat_map(|erratum| &erratum.editions);
    let editions: BTreeSet<_> = editions.map(String::as_str).collect();
    let known = expressc_schemas::slips::FINGERPRINTS.iter().map(|&(name, _)| name);
    assert_eq!(editions, known.collect());
}
