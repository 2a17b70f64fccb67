use crate::sandbox::Sandbox;

#[test]
fn a_site_is_written_and_counted() {
    let sandbox = Sandbox::new();
    sandbox.run("doc shop.exp -o site").exits(0).prints("index.html: 4 declarations of shop");
    assert!(sandbox.path("site/declarations/order.html").is_file());
    assert_eq!(
        sandbox.run("doc shop.exp -o site --format json").exits(0).summaries("declarations"),
        [4]
    );
}

#[test]
fn a_faulty_schema_or_a_file_in_the_way_gives_no_site() {
    let sandbox = Sandbox::new().file("home/index.html", "My page");
    sandbox.run("doc faulty.exp -o site").fails("faulty.exp:3:10");
    sandbox.run("doc shop.exp -o home").fails("will not write");
    sandbox.run("doc shop.exp -o shop.exp").fails("cannot write");
    assert!(!sandbox.path("site").exists() && !sandbox.path("home/declarations").exists());
}

#[test]
#[ignore = "needs the published files: set EXPRESS_CORPUS"]
fn a_copy_of_a_published_schema_has_its_slips_marked() {
    let corpus = std::env::var("EXPRESS_CORPUS").expect("EXPRESS_CORPUS is set");
    let sandbox = Sandbox::new();
    std::fs::copy(format!("{corpus}/schemas/long/ap214.exp"), sandbox.path("copy.exp")).unwrap();
    let page = |options: &str| {
        sandbox.run(&format!("doc copy.exp -o site {options}")).exits(0);
        std::fs::read_to_string(
            sandbox.path("site/declarations/application_protocol_definition_required.html"),
        )
        .unwrap()
    };
    assert!(page("").contains("The published rule has a slip: it asks for the name"));
    assert!(!page("--as-written").contains("slip"));
}
