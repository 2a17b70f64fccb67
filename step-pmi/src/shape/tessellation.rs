//! Geometry that is given as numbered points, strokes and triangles.

use std::collections::BTreeMap;
use std::rc::Rc;

use glam::DVec3;
use step_runtime::Id;

use super::{Coordinates, Tracer};
use crate::entities::*;
use crate::fault::{Fault, Result};

type Triangle = [u32; 3];

/// The points of a `coordinates_list`, as `user` refers to them.
struct Points {
    user: Id,
    all: Rc<Coordinates>,
}

impl Points {
    fn get(&self, number: u32) -> Result<DVec3> {
        nth(&self.all, number).map(DVec3::from_array).ok_or(Fault::NoSuchPoint(self.user))
    }

    fn run(&self, numbers: &[u32]) -> Result<Vec<DVec3>> {
        numbers.iter().map(|&number| self.get(number)).collect()
    }
}

/// EXPRESS counts from 1.
fn nth<T: Copy>(list: &[T], number: u32) -> Option<T> {
    list.get((number as usize).checked_sub(1)?).copied()
}

impl Tracer<'_> {
    fn numbered_points(&self, user: Id, list: Id) -> Result<Points> {
        let last = self.last_list.borrow().clone().filter(|(id, _)| *id == list);
        let all = match last {
            Some((_, all)) => all,
            None => self.model.find::<CoordinatesList>(list)?.into_inner().position_coords.into(),
        };
        self.last_list.replace(Some((list, all.clone())));
        Ok(Points { user, all })
    }

    pub(super) fn strokes(&self, id: Id, list: Id, runs: &[Vec<u32>]) -> Result<Vec<Vec<DVec3>>> {
        self.spend(runs.iter().map(Vec::len).sum())?;
        let points = self.numbered_points(id, list)?;
        runs.iter().map(|run| points.run(run)).collect()
    }

    /// The closed outlines of a set of triangles. If `is_flat`, the triangles are first turned to
    /// face one way, so that filling the outlines by the non-zero rule covers just the triangles.
    pub(super) fn outlines(&self, id: Id, is_flat: bool) -> Result<Vec<Vec<DVec3>>> {
        let (list, mut triangles) = self.triangles(id)?;
        self.spend(triangles.len() * 3)?;
        let points = self.numbered_points(id, list)?;
        let mut first_normal = None;
        for triangle in triangles.iter_mut().filter(|_| is_flat) {
            let [a, b, c] =
                [points.get(triangle[0])?, points.get(triangle[1])?, points.get(triangle[2])?];
            let Some(normal) = (b - a).cross(c - a).try_normalize() else { continue };
            if normal.dot(*first_normal.get_or_insert(normal)) < 0.0 {
                triangle.reverse();
            }
        }
        loops(&triangles).iter().map(|numbers| points.run(numbers)).collect()
    }

    /// A `coordinates_list`, and triangles of its points.
    fn triangles(&self, id: Id) -> Result<(Id, Vec<Triangle>)> {
        let model = self.model;
        // A single triangle is a fan of one.
        let (list, renumbering, strips, fans) =
            if let Some(it) = model.cast::<ComplexTriangulatedSurfaceSet>(id) {
                let set = model.get(it)?.into_inner();
                (set.coordinates, set.pnindex, set.triangle_strips, set.triangle_fans)
            } else if let Some(it) = model.cast::<ComplexTriangulatedFace>(id) {
                let face = model.get(it)?.into_inner();
                (face.coordinates, face.pnindex, face.triangle_strips, face.triangle_fans)
            } else if let Some(it) = model.cast::<TriangulatedSurfaceSet>(id) {
                let set = model.get(it)?.into_inner();
                (set.coordinates, set.pnindex, Vec::new(), set.triangles)
            } else if let Some(it) = model.cast::<TriangulatedFace>(id) {
                let face = model.get(it)?.into_inner();
                (face.coordinates, face.pnindex, Vec::new(), face.triangles)
            } else {
                return Err(Fault::unsupported(model, id));
            };
        let mut triangles = Vec::new();
        for strip in &strips {
            // Every second triangle of a strip runs the other way round.
            let turned = |(at, it): (usize, &[u32])| [it[at % 2], it[1 - at % 2], it[2]];
            triangles.extend(strip.windows(3).enumerate().map(turned));
        }
        for fan in &fans {
            triangles.extend(fan.windows(2).skip(1).map(|rim| [fan[0], rim[0], rim[1]]));
        }
        for corner in triangles.iter_mut().flatten().filter(|_| !renumbering.is_empty()) {
            *corner = nth(&renumbering, *corner).ok_or(Fault::NoSuchPoint(id))?;
        }
        Ok((list, triangles))
    }
}

/// The outlines of a set of triangles. Two adjacent triangles run along their shared side in
/// opposite directions, so those sides cancel. The sides that remain join into closed loops.
fn loops(triangles: &[Triangle]) -> Vec<Vec<u32>> {
    let mut onwards = BTreeMap::<u32, Vec<u32>>::new();
    let mut balance = BTreeMap::<(u32, u32), i32>::new();
    for (from, to) in triangles.iter().flat_map(|&[a, b, c]| [(a, b), (b, c), (c, a)]) {
        *balance.entry((from.min(to), from.max(to))).or_default() += from.cmp(&to) as i32;
    }
    for ((low, high), balance) in balance {
        let (from, to) = if balance < 0 { (low, high) } else { (high, low) };
        onwards.entry(from).or_default().extend((0..balance.abs()).map(|_| to));
    }
    let mut loops = Vec::new();
    for start in onwards.keys().copied().collect::<Vec<_>>() {
        let mut step = |from: &u32| onwards.get_mut(from)?.pop();
        let points: Vec<_> = std::iter::successors(Some(start), &mut step).collect();
        loops.extend((points.len() > 1).then_some(points));
    }
    loops
}
