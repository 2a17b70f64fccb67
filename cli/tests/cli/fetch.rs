//! Only the published files have the catalogue's sums, so downloads that succeed are tested with
//! the fetcher. Every name here comes with `--mirror`, which keeps the tests off the network.

use crate::sandbox::{Ran, SHOP, Sandbox};
use crate::server::{Reply, Server};

#[test]
fn the_list_tells_what_is_there() {
    let sandbox = Sandbox::new().file("cache/ifc4.exp", SHOP);
    let rows = sandbox.run("fetch --format json").exits(0).json();
    let state = |name: &str| &rows.iter().find(|row| row["name"] == name).unwrap()["state"];
    assert_eq!(["ap242", "ifc4", "aic_504"].map(state), ["absent", "damaged", "bundled"]);
    sandbox.run("fetch").exits(0).prints("aic-520");
}

#[test]
fn a_bad_download_is_explained_and_not_kept() {
    let fails = |reply: fn(&str) -> Reply, why| {
        let (sandbox, server) = (Sandbox::new(), Server::start(reply));
        sandbox.run(&format!("fetch ifc4 --mirror {}", server.url)).fails(why);
        assert!(!sandbox.path("cache").exists());
    };
    fails(|_| Reply::Whole(SHOP.into()), "its SHA-256 sum is");
    fails(|_| Reply::Cut, "cut short");
    fails(|_| Reply::NotFound, "status 404");
}

#[test]
fn a_mirror_on_loopback_is_not_reached_through_a_proxy() {
    let [mirror, proxy] = [(); 2].map(|()| Server::start(|_| Reply::NotFound));
    let sandbox = Sandbox::new();
    let mut command = sandbox.command(&format!("fetch ifc4 --mirror {}", mirror.url));
    for variable in ["ALL_PROXY", "HTTP_PROXY", "HTTPS_PROXY"] {
        command.env(variable, &proxy.url).env(variable.to_lowercase(), &proxy.url);
    }
    Ran::of(command.env_remove("NO_PROXY").env_remove("no_proxy")).fails("status 404");
    assert_eq!(mirror.requests(), ["/ifc4.exp", "/schemas/long/ifc4.exp", "/IFC4.exp"]);
    assert!(proxy.requests().is_empty());
}

#[test]
fn names_are_checked_before_anything_is_fetched() {
    let server = Server::start(|_| Reply::NotFound);
    let ran = Sandbox::new().run(&format!("fetch ifc4 ap2422 --mirror {}", server.url));
    ran.fails("did you mean `ap242`?");
    assert!(server.requests().is_empty());
}

#[test]
fn files_ask_for_the_editions_that_they_declare() {
    let server = Server::start(|_| Reply::NotFound);
    let sandbox = Sandbox::new()
        .data("a.stp", "AP242_MANAGED_MODEL_BASED_3D_ENGINEERING_MIM_LF. {1 0 10303 442 7 1 4}", "")
        .data("b.stp", "STEP_DRAUGHTING", "")
        .data("c.stp", "FARM", "");
    let fetch_for = |file| sandbox.run(&format!("fetch --for {file} --mirror {}", server.url));
    fetch_for("b.stp").exits(0).prints("Nothing to fetch");
    fetch_for("c.stp").fails("c.stp: FILE_SCHEMA names `FARM`");
    fetch_for("missing.stp").fails("missing.stp");
    assert!(server.requests().is_empty());
    fetch_for("a.stp").fails("cannot fetch ap242e4");
}

#[test]
fn a_folder_that_lacks_the_file_is_the_end_of_it() {
    let sandbox = Sandbox::new();
    sandbox.run("fetch ifc4 --mirror .").fails("there is no such file");
    sandbox.run("fetch --mirror shop.exp").fails("a mirror is a folder");
}
