//! The indices of STEP's tessellated items.

use expressc_tests::interpreted;

use crate::records::Records;
use crate::{bundled, bundled_file};

/// The entities that the rules are about and `step_pmi` lacks.
const FURTHER_ENTITIES: &str = "
    ENTITY cubic_bezier_triangulated_face SUBTYPE OF (tessellated_face);
      ctriangles : LIST OF LIST OF INTEGER; END_ENTITY;
    ENTITY tessellated_edge SUBTYPE OF (tessellated_item);
      coordinates : coordinates_list; line_strip : LIST OF INTEGER; END_ENTITY;
    ENTITY tessellated_vertex SUBTYPE OF (tessellated_item);
      coordinates : coordinates_list; point_index : INTEGER; END_ENTITY;";

#[test]
fn each_index_is_from_one_to_the_size_of_its_list() {
    let loader = bundled("step_pmi").errata_text("further.exp", FURTHER_ENTITIES);
    let schema = interpreted(loader.rules_file(bundled_file("step_soundness")));
    // Each record, and the highest index that may stand for its `@`.
    for (record, highest) in [
        ("TRIANGULATED_FACE('',#1,4,(),$,(),((1,2,3),(1,2,@)))", 4),
        ("TRIANGULATED_FACE('',#1,3,(),$,(2,3,4),((1,2,@)))", 3),
        ("TRIANGULATED_FACE('',#1,3,(),$,(2,3,@),((1,2,3)))", 4),
        ("TRIANGULATED_SURFACE_SET('',#1,3,(),(2,3,4),((1,2,@)))", 3),
        ("TRIANGULATED_SURFACE_SET('',#1,3,(),(2,3,@),((1,2,3)))", 4),
        ("COMPLEX_TRIANGULATED_FACE('',#1,3,(),$,(2,3,@),((1,2,3)),())", 4),
        ("COMPLEX_TRIANGULATED_FACE('',#1,3,(),$,(2,3,4),((1,2,@)),())", 3),
        ("COMPLEX_TRIANGULATED_FACE('',#1,4,(),$,(),(),((1,2,@)))", 4),
        ("COMPLEX_TRIANGULATED_SURFACE_SET('',#1,3,(),(2,3,@),((1,2,3)),())", 4),
        ("COMPLEX_TRIANGULATED_SURFACE_SET('',#1,4,(),(),((1,2,@)),())", 4),
        ("COMPLEX_TRIANGULATED_SURFACE_SET('',#1,3,(),(2,3,4),(),((1,2,@)))", 3),
        ("CUBIC_BEZIER_TRIANGULATED_FACE('',#1,4,(),$,((1,2,3,1,2,3,1,2,3,@)))", 4),
        ("TESSELLATED_CURVE_SET('',#1,((1,2),(3,@)))", 4),
        ("TESSELLATED_POINT_SET('',#1,(1,@))", 4),
        ("TESSELLATED_EDGE('',#1,(1,@))", 4),
        ("TESSELLATED_VERTEX('',#1,@)", 4),
    ] {
        for (index, faults) in [(0, 1), (1, 0), (highest, 0), (highest + 1, 1)] {
            let mut file = Records::default();
            file.add("COORDINATES_LIST('',4,((0.,0.,0.),(1.,0.,0.),(0.,1.,0.),(0.,0.,1.)))");
            file.add(record.replace('@', &index.to_string()));
            assert_eq!(file.broken(&schema).len(), faults, "{record} with {index}");
        }
    }
}
