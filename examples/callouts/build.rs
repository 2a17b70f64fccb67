//! Generates the code that `house.rs` writes IFC4 with.

fn main() -> Result<(), express_codegen::Error> {
    express_codegen::Builder::new().file("../ifc/house.exp").full_api().compile()
}
