use step_check::{Checked, Owners};
use step_runtime::Id;

use crate::house::{NORTH, check, check_step, house};

fn owners<const N: usize>(checked: &Checked, instances: [u64; N]) -> [Option<u64>; N] {
    let owners = Owners::find(&checked.model, instances.map(Id));
    instances.map(|instance| owners.of(Id(instance)).map(|owner| owner.instance.0))
}

#[test]
fn geometry_properties_and_the_product_itself_belong_to_the_product() {
    let checked = check(&(house() + "#30=IFCSTYLEDITEM(#3,1.);"));
    assert_eq!(owners(&checked, [3, 2, 6, 5, 30]), [Some(5); 5]);
    assert_eq!(owners(&checked, [1, 20, 404]), [None; 3]);
    let all = checked.owners();
    let wall = all.of(Id(3)).unwrap();
    assert_eq!(wall.to_string(), format!("IfcWall 'North wall' (#5, GlobalId '{NORTH}')"));
}

#[test]
fn a_shared_shape_has_one_owner_and_touches_all_that_are_as_near() {
    // The wall uses the doors' shape too, but from further away.
    let far = "#30=IFCMAPPEDITEM(#13);#31=SHAPE((#30));#7=IFCWALL('w',$,$,#31);";
    let checked = check(&(house() + far));
    let (owners, findings) = (checked.owners(), &checked.report.findings);
    let finding = findings.iter().find(|it| it.instance == Some(Id(10))).unwrap();
    assert_eq!(owners.of_finding(finding).unwrap().instance, Id(14));
    let ids = |all: Vec<&step_check::Owner>| all.iter().map(|it| it.instance.0).collect::<Vec<_>>();
    assert_eq!(ids(owners.all_of([finding])), [14, 15]);
    assert_eq!(ids(owners.all_of(findings)), [5, 14, 15]);
}

#[test]
fn what_serves_the_whole_file_has_no_owner() {
    assert_eq!(owners(&check("#1=IFCOWNERHISTORY(0);#2=IFCWALL('w',#1,$,$);"), [1]), [None]);
}

#[test]
fn a_type_is_the_owner_only_if_nothing_is_of_that_type() {
    let unused = "#1=BOX(1.,1.);#2=SHAPE((#1));#3=IFCTYPEOBJECT('t',$,'T',#2);
        #4=IFCWALL('w',$,$,$);#5=IFCRELASSOCIATES((#3,#4));";
    assert_eq!(owners(&check(unused), [1, 3]), [Some(3); 2]);
    let used = format!("{unused}#6=IFCDOOR('d',$,$,$);#7=IFCRELDEFINES((#6),#3);");
    assert_eq!(owners(&check(&used), [1, 3]), [Some(6); 2]);
}

#[test]
fn a_global_rule_has_the_owner_of_its_witness() {
    let checked = check("#1=IFCWALL('a',$,'fine',$);#2=IFCWALL('b',$,'?',$);");
    let owners = checked.owners();
    assert_eq!(owners.of_finding(&checked.report.findings[0]).unwrap().instance, Id(2));
}

#[test]
fn cycles_long_chains_and_malformed_products_are_survived() {
    assert_eq!(owners(&check("#1=SHAPE((#2));#2=IFCMAPPEDITEM(#1);"), [1]), [None]);
    let chain: String = (1..20_000).map(|n| format!("#{}=LINK(#{n});", n + 1)).collect();
    let checked = check(&format!("#1=LINK();{chain}#0=IFCWALL(7,#20000);"));
    let owners = checked.owners();
    let wall = owners.of(Id(1)).unwrap();
    assert_eq!((wall.instance, &wall.name, &wall.global_id), (Id(0), &None, &None));
}

/// A product `#N0` whose shape is the representation `#N5`.
fn product(n: u32, name: &str) -> String {
    format!(
        "#{n}0=PRODUCT('id {n}','{name}','',());#{n}1=PRODUCT_DEFINITION_FORMATION('','',#{n}0);
        #{n}2=PRODUCT_DEFINITION('','',#{n}1,$);#{n}3=PRODUCT_DEFINITION_SHAPE('','',#{n}2);
        #{n}4=SHAPE_DEFINITION_REPRESENTATION(#{n}3,#{n}5);"
    )
}

#[test]
fn in_step_a_solid_belongs_to_its_part_and_not_to_the_assembly() {
    let shapes = "#15=SHAPE_REPRESENTATION('assembly',(),$);#25=SHAPE_REPRESENTATION('part',(),$);
        #1=CARTESIAN_POINT('',(0.,0.));#2=SHAPE_REPRESENTATION('solid',(#1),$);
        #3=REPRESENTATION_RELATIONSHIP('','',#25,#2);
        #4=REPRESENTATION_RELATIONSHIP('','',#25,#15);
        #5=STYLED_ITEM('',(),#1);#6=SHAPE_REPRESENTATION('colours',(#5),$);
        #7=SHAPE_DEFINITION_REPRESENTATION(#13,#6);
        #8=SHAPE_ASPECT('','',#23,.T.);#9=DIMENSIONAL_SIZE(#8,'');";
    let checked = check_step(&[&product(1, "Gearbox"), &product(2, ""), shapes].concat());
    assert_eq!(owners(&checked, [1, 5, 9, 22]), [Some(20); 4]);
    assert_eq!(owners(&checked, [15, 6]), [Some(10); 2]);
    let owners = Owners::find(&checked.model, [Id(1), Id(15)]);
    let name = |id| owners.of(Id(id)).unwrap().to_string();
    assert_eq!([name(15), name(1)], ["product 'Gearbox' (#10)", "product 'id 2' (#20)"]);
}

#[test]
fn a_huge_name_is_cut_short() {
    let checked = check(&house().replace("North wall", &"x".repeat(5000)));
    let name = checked.owners().of(Id(3)).unwrap().name.clone();
    assert_eq!(name, Some("x".repeat(1000) + "…"));
}
