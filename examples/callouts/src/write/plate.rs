//! The solid that the callouts describe: a plate with a rounded corner, a bevel and two holes.

use step_draughting::step::*;
use step_draughting::{Model, Ref};

use super::Result;
use super::curves::Curves;
use super::product::Space;
use crate::geometry::{Vec3, xy};

#[derive(Clone, Copy)]
pub struct Round {
    pub centre: Vec3,
    pub radius: f64,
}

pub const WIDTH: f64 = 120.0;
pub const HEIGHT: f64 = 70.0;
/// Where the bevel leaves the right side, at 45°.
pub const BEVEL: Vec3 = xy(WIDTH, 45.0);
pub const CORNER: Round = Round { centre: xy(25.0, 45.0), radius: 25.0 };
pub const BORE: Round = Round { centre: xy(58.0, 32.0), radius: 15.0 };
pub const HOLE: Round = Round { centre: xy(100.0, 20.0), radius: 4.0 };
/// From the top face, which the annotations lie in, to the bottom.
const DOWN: Vec3 = Vec3 { x: 0.0, y: 0.0, z: -8.0 };

/// How an outline goes on from a corner. It keeps the material on its left.
#[derive(Clone, Copy)]
enum Course {
    Straight,
    Left(Round),
    Right(Round),
}

pub struct Plate {
    pub representation: Ref<Representation>,
    pub solid: Ref<ManifoldSolidBrep>,
    /// The side at y = `HEIGHT`.
    pub back: Ref<Face>,
    pub hole: Ref<Face>,
}

impl Plate {
    pub fn new(model: &mut Model, space: &Space) -> Result<Self> {
        let outline = [
            (xy(0.0, 0.0), Course::Straight),
            (xy(WIDTH, 0.0), Course::Straight),
            (BEVEL, Course::Straight),
            (xy(WIDTH - (HEIGHT - BEVEL.y), HEIGHT), Course::Straight),
            (xy(CORNER.centre.x, HEIGHT), Course::Left(CORNER)),
            (xy(0.0, CORNER.centre.y), Course::Straight),
        ];
        let halves = |round: Round| {
            [1.0, -1.0]
                .map(|side| (round.centre + xy(side * round.radius, 0.0), Course::Right(round)))
        };
        let walls = [
            Wall::new(model, &outline)?,
            Wall::new(model, &halves(BORE))?,
            Wall::new(model, &halves(HOLE))?,
        ];

        let mut cap = |level: Vec3, rim: fn(&Wall) -> Ref<Loop>, faces_up| {
            let bounds = walls.iter().map(|wall| bound(model, rim(wall), faces_up));
            let bounds = bounds.collect::<Result<_>>()?;
            let surface = plane(model, level, Vec3::Z, Vec3::X)?;
            face(model, bounds, surface, faces_up)
        };
        let mut faces =
            vec![cap(Vec3::ZERO, |wall| wall.top, true)?, cap(DOWN, |wall| wall.bottom, false)?];
        faces.extend(walls.iter().flat_map(|wall| &wall.faces));

        let outer = model.insert(ClosedShell { name: "".into(), cfs_faces: faces.into() })?;
        let solid = model.insert(ManifoldSolidBrep { name: "plate".into(), outer })?;
        let representation = model.insert(AdvancedBrepShapeRepresentation {
            name: "plate".into(),
            items: vec![solid.upcast()],
            context_of_items: space.context,
        })?;
        let (back, hole) = (walls[0].faces[3], walls[2].faces[0]);
        Ok(Self { representation: representation.upcast(), solid, back, hole })
    }
}

/// The faces that a closed outline sweeps through the plate, and their rims.
struct Wall {
    faces: Vec<Ref<Face>>,
    top: Ref<Loop>,
    bottom: Ref<Loop>,
}

/// A vertex, and where it is.
type Corner = (Ref<Vertex>, Vec3);

impl Wall {
    fn new(model: &mut Model, outline: &[(Vec3, Course)]) -> Result<Self> {
        let mut posts = Vec::new();
        for &(at, _) in outline {
            let (upper, lower) = (corner(model, at)?, corner(model, at + DOWN)?);
            posts.push((upper, lower, edge(model, lower, upper, Course::Straight)?));
        }
        let (mut faces, mut top, mut bottom) = (Vec::new(), Vec::new(), Vec::new());
        for (at, &(start, course)) in outline.iter().enumerate() {
            let (upper, lower, post) = posts[at];
            let (next_upper, next_lower, next_post) = posts[(at + 1) % posts.len()];
            let above = edge(model, upper, next_upper, course)?;
            let below = edge(model, lower, next_lower, course)?;
            top.push((above, true));
            bottom.push((below, true));

            let rim = [(below, true), (next_post, true), (above, false), (post, false)];
            let rim = edge_loop(model, &rim)?;
            let bounds = vec![bound(model, rim, true)?];
            let along = next_upper.1 - start;
            let surface = match course {
                Course::Straight => plane(model, start, along.cross(Vec3::Z), along)?,
                Course::Left(round) | Course::Right(round) => cylinder(model, round)?,
            };
            faces.push(face(model, bounds, surface, !matches!(course, Course::Right(_)))?);
        }
        Ok(Self { faces, top: edge_loop(model, &top)?, bottom: edge_loop(model, &bottom)? })
    }
}

fn corner(model: &mut Model, at: Vec3) -> Result<Corner> {
    let vertex_geometry = model.point(at)?.upcast();
    Ok((model.insert(VertexPoint { name: "".into(), vertex_geometry })?.upcast(), at))
}

fn edge(model: &mut Model, from: Corner, to: Corner, course: Course) -> Result<Ref<Edge>> {
    let edge_geometry = match course {
        Course::Straight => model.line(from.1, to.1)?,
        Course::Left(round) | Course::Right(round) => {
            model.circle(Vec3 { z: from.1.z, ..round.centre }, round.radius)?
        }
    };
    let edge = EdgeCurve {
        name: "".into(),
        edge_start: from.0,
        edge_end: to.0,
        edge_geometry,
        same_sense: !matches!(course, Course::Right(_)),
    };
    Ok(model.insert(edge)?.upcast())
}

fn edge_loop(model: &mut Model, edges: &[(Ref<Edge>, bool)]) -> Result<Ref<Loop>> {
    let oriented = edges.iter().map(|&(edge_element, orientation)| {
        model.insert(OrientedEdge { name: "".into(), edge_element, orientation })
    });
    let edge_list = oriented.collect::<Result<_>>()?;
    Ok(model.insert(EdgeLoop { name: "".into(), edge_list })?.upcast())
}

fn bound(model: &mut Model, bound: Ref<Loop>, orientation: bool) -> Result<Ref<FaceBound>> {
    model.insert(FaceBound { name: "".into(), bound, orientation })
}

fn plane(model: &mut Model, origin: Vec3, normal: Vec3, x: Vec3) -> Result<Ref<Surface>> {
    let position = model.axes(origin, normal, x)?;
    Ok(model.insert(Plane { name: "".into(), position })?.upcast())
}

fn cylinder(model: &mut Model, round: Round) -> Result<Ref<Surface>> {
    let (position, radius) = (model.axes(round.centre, Vec3::Z, Vec3::X)?, round.radius.into());
    Ok(model.insert(CylindricalSurface { name: "".into(), position, radius })?.upcast())
}

fn face(
    model: &mut Model,
    bounds: Vec<Ref<FaceBound>>,
    face_geometry: Ref<Surface>,
    same_sense: bool,
) -> Result<Ref<Face>> {
    Ok(model.insert(AdvancedFace { name: "".into(), bounds, face_geometry, same_sense })?.upcast())
}
