//! The draughting model, its camera, and the colour of the solid.

use step_draughting::step::*;
use step_draughting::{Complex, Model, Ref};

use super::Result;
use super::curves::Curves;
use super::product::{Space, context};
use crate::geometry::{Vec3, xy};

pub fn draughting_model(
    model: &mut Model,
    space: &Space,
    callouts: &[Ref<DraughtingCallout>],
) -> Result<Ref<DraughtingModel>> {
    let camera = camera(model)?.upcast();
    let items = callouts.iter().map(|callout| callout.upcast()).chain([camera]).collect();
    let draughting =
        DraughtingModel { name: "callouts".into(), items, context_of_items: space.context };
    let draughting = model.insert(draughting)?;
    let usage = model.insert(CameraUsage {
        mapping_origin: camera,
        mapped_representation: draughting.upcast(),
    })?;
    top_view(model, usage)?;
    Ok(draughting)
}

fn window(placement: Axis2Placement) -> PlanarBox {
    PlanarBox { name: "".into(), size_in_x: 210.0.into(), size_in_y: 120.0.into(), placement }
}

/// Looks straight down on the plate.
fn camera(model: &mut Model) -> Result<Ref<CameraModelD3WithHlhsr>> {
    let corner = model.flat(xy(-35.0, -22.0), Vec3::X)?;
    let volume = ViewVolume {
        projection_type: CentralOrParallel::Parallel,
        projection_point: model.point(Vec3 { x: 70.0, y: 38.0, z: 200.0 })?,
        view_plane_distance: 0.0.into(),
        front_plane_distance: 10.0.into(),
        front_plane_clipping: false,
        back_plane_distance: (-10.0).into(),
        back_plane_clipping: false,
        view_volume_sides_clipping: false,
        view_window: model.insert(window(corner))?,
    };
    let camera = CameraModelD3WithHlhsr {
        name: "from above".into(),
        view_reference_system: model.axes(Vec3::ZERO, Vec3::Z, Vec3::X)?,
        perspective_of_volume: model.insert(volume)?,
        hidden_line_surface_removal: true,
    };
    model.insert(camera)
}

/// A camera usage is valid only once some picture shows what it sees.
fn top_view(model: &mut Model, usage: Ref<CameraUsage>) -> Result<Ref<PresentationView>> {
    let location =
        model.insert(CartesianPoint { name: "".into(), coordinates: vec![0.0.into(); 2] })?;
    let corner =
        model.insert(Axis2Placement2d { name: "".into(), location, ref_direction: None })?;
    let image = Complex::new(CameraImage {
        name: "".into(),
        mapping_source: usage.upcast(),
        mapping_target: model.insert(window(Axis2Placement::Axis2Placement2d(corner)))?.upcast(),
    });
    let image = model.insert_complex(image.and(GeometricRepresentationItem::part()))?;
    let context_of_items = model.insert(context("sheet", 2))?.upcast();
    model.insert(PresentationView {
        name: "top".into(),
        items: vec![image.upcast()],
        context_of_items,
    })
}

/// The styles of the shape stand apart from the annotations, in the same space.
pub fn colour_the_solid(
    model: &mut Model,
    space: &Space,
    solid: Ref<ManifoldSolidBrep>,
    draughting: Ref<DraughtingModel>,
) -> Result<Ref<RepresentationRelationship>> {
    let steel =
        model.insert(ColourRgb { name: "steel".into(), red: 0.6, green: 0.65, blue: 0.7 })?;
    let fill =
        model.insert(FillAreaStyleColour { name: "".into(), fill_colour: steel.upcast() })?;
    let fill_styles = vec![FillStyleSelect::FillAreaStyleColour(fill)];
    let fill_area = model.insert(FillAreaStyle { name: "".into(), fill_styles })?;
    let filled = model.insert(SurfaceStyleFillArea { fill_area })?;
    let styles = vec![SurfaceStyleElementSelect::SurfaceStyleFillArea(filled)];
    let side = model.insert(SurfaceSideStyle { name: "".into(), styles })?;
    let style = SurfaceSideStyleSelect::SurfaceSideStyle(side);
    let usage = model.insert(SurfaceStyleUsage { side: SurfaceSide::Both, style })?;
    let styles = vec![PresentationStyleSelect::SurfaceStyleUsage(usage)];
    let styles = vec![model.insert(PresentationStyleAssignment { styles })?];
    let styled = model.insert(StyledItem { name: "".into(), styles, item: solid.upcast() })?;

    let colours = model.insert(MechanicalDesignGeometricPresentationRepresentation {
        name: "colours".into(),
        items: vec![styled.upcast()],
        context_of_items: space.context,
    })?;
    model.insert(RepresentationRelationship {
        name: "".into(),
        description: None,
        rep_1: draughting.upcast(),
        rep_2: colours.upcast(),
    })
}
