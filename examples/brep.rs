//! Walks the solids of a STEP file, and counts their faces by kind of surface and their edges by
//! kind of curve.
//!
//! `cargo run --example brep -- part.stp`

use std::collections::{BTreeMap, BTreeSet};
use std::env;
use std::error::Error;
use std::io::{self, Write};

use step_draughting::step::kinds::*;
use step_draughting::step::{self, BrepWithVoids, Curve, EdgeCurve, Face, FaceSurface};
use step_draughting::step::{ManifoldSolidBrep, OrientedFace, Surface};
use step_runtime::traits::Follow;
use step_runtime::{AccessError, Model, Ref};

fn main() -> Result<(), Box<dyn Error>> {
    // The bundled schema covers a part of every STEP edition, so no header names it.
    let model = step::read(env::args_os().nth(1).ok_or("usage: brep FILE.stp")?)?;
    for (kind, count) in census(&model)? {
        writeln!(io::stdout(), "{count:6} {kind}")?;
    }
    Ok(())
}

/// How many faces and edges there are of each kind. An edge that two faces share counts once.
pub fn census(model: &Model) -> Result<BTreeMap<String, usize>, AccessError> {
    let (mut counts, mut edges) = (BTreeMap::new(), BTreeSet::new());
    for face in faces(model)? {
        let face = model.find::<FaceSurface>(face)?;
        *counts.entry(format!("faces: {}", surface(model, face.face_geometry)?)).or_default() += 1;
        for bound in face.bounds.follow(model)? {
            if let LoopKind::EdgeLoop(outline) = model.kind(bound.bound)? {
                let steps = outline.follow(model)?.edge_list.follow(model)?;
                edges.extend(steps.iter().map(|step| step.edge_element));
            }
        }
    }
    for edge in edges {
        let edge = model.find::<EdgeCurve>(edge)?;
        *counts.entry(format!("edges: {}", curve(model, edge.edge_geometry)?)).or_default() += 1;
    }
    Ok(counts)
}

/// The stored faces of every solid, with those of its voids.
fn faces(model: &Model) -> Result<Vec<Ref<Face>>, AccessError> {
    let mut faces = Vec::new();
    for solid in model.read_all::<ManifoldSolidBrep>()? {
        let mut shells = vec![solid.outer];
        if let Some(hollow) = model.cast::<BrepWithVoids>(&solid).follow(model)? {
            shells.extend(hollow.voids.iter().map(|void| void.upcast()));
        }
        for shell in shells {
            // A shell or a face that is turned over refers to the one that has the geometry.
            let shell = match model.kind(shell)? {
                ClosedShellKind::OrientedClosedShell(it) => it.follow(model)?.closed_shell_element,
                ClosedShellKind::Other(plain) => plain,
            };
            for &face in shell.follow(model)?.cfs_faces.get()? {
                let turned = model.cast::<OrientedFace>(face).follow(model)?;
                faces.push(turned.map_or(face, |turned| turned.face_element));
            }
        }
    }
    Ok(faces)
}

fn surface(model: &Model, surface: Ref<Surface>) -> Result<&'static str, AccessError> {
    // The bundled schema lacks some subtypes. With a whole one, such as AP214, this line can go.
    let Some(surface) = model.cast::<Surface>(surface) else { return Ok("not in the schema") };
    Ok(match model.kind(surface)? {
        SurfaceKind::ElementarySurface(elementary) => match model.kind(elementary)? {
            ElementarySurfaceKind::Plane(_) => "plane",
            ElementarySurfaceKind::CylindricalSurface(_) => "cylinder",
            ElementarySurfaceKind::ConicalSurface(_) => "cone",
            ElementarySurfaceKind::SphericalSurface(_) => "sphere",
            ElementarySurfaceKind::ToroidalSurface(_) => "torus",
            ElementarySurfaceKind::Other(_) => "other",
        },
        SurfaceKind::BoundedSurface(bounded) => match model.kind(bounded)? {
            BoundedSurfaceKind::BSplineSurface(_) => "B-spline",
            BoundedSurfaceKind::Other(_) => "other",
        },
        SurfaceKind::SweptSurface(_) => "swept",
        SurfaceKind::OrientedSurface(_) | SurfaceKind::Other(_) | SurfaceKind::Several(_) => {
            "other"
        }
    })
}

fn curve(model: &Model, curve: Ref<Curve>) -> Result<&'static str, AccessError> {
    let Some(curve) = model.cast::<Curve>(curve) else { return Ok("not in the schema") };
    Ok(match model.kind(curve)? {
        CurveKind::Line(_) => "line",
        CurveKind::Conic(conic) => match model.kind(conic)? {
            ConicKind::Circle(_) => "circle",
            ConicKind::Ellipse(_) => "ellipse",
            ConicKind::Other(_) => "other",
        },
        CurveKind::BoundedCurve(bounded) => match model.kind(bounded)? {
            BoundedCurveKind::BSplineCurve(spline) => match model.kind(spline)? {
                // `rational_b_spline_curve` is the only subtype that combines with another.
                BSplineCurveKind::RationalBSplineCurve(_) | BSplineCurveKind::Several(_) => "NURBS",
                _ => "B-spline",
            },
            BoundedCurveKind::Polyline(_) => "polyline",
            _ => "other",
        },
        CurveKind::Pcurve(_) | CurveKind::SurfaceCurve(_) => "on a surface",
        CurveKind::Other(_) | CurveKind::Several(_) => "other",
    })
}
