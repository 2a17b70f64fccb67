//! The least that a build script can be.

fn main() -> Result<(), express_codegen::Error> {
    express_codegen::compile("shop.exp")
}
