//! The edges of the part, for annotations to be seen against.

use std::collections::{BTreeMap, HashSet};

use step_runtime::Id;

use super::{Reader, ids};
use crate::entities::{
    ClosedShell, EdgeLoop, Face, FaceBound, OrientedEdge, PolyLoop, TessellatedFace,
};
use crate::fault::Result;
use crate::{Edge, Subject};

impl Reader<'_> {
    pub(super) fn edges(&mut self) -> Vec<Edge> {
        let model = self.model;
        // If the file has a solid, any other faces are construction geometry, and any triangles
        // only repeat it.
        let shells = model.unmetered().all::<ClosedShell>();
        let mut faces: Vec<_> = shells.flat_map(|it| it.into_inner().cfs_faces).collect();
        let mut seen = HashSet::new();
        faces.retain(|&face| seen.insert(face));
        if faces.is_empty() {
            faces.extend(ids::<TessellatedFace>(model));
        }
        if faces.is_empty() {
            faces.extend(ids::<Face>(model));
        }
        let mut faces_by_border = BTreeMap::<Id, Vec<Id>>::new();
        for face in faces {
            match self.item(face, Subject::Part, |reader| reader.borders(face)) {
                Ok(borders) => {
                    borders
                        .into_iter()
                        .for_each(|it| faces_by_border.entry(it).or_default().push(face));
                }
                Err(fault) => self.omit(face, Subject::Part, &fault),
            }
        }
        let mut edges = Vec::new();
        for (instance, mut faces) in faces_by_border {
            faces.dedup();
            match self.item(instance, Subject::Part, |reader| reader.tracer.border(instance)) {
                Ok(runs) => edges.extend(runs.into_iter().map(|points| Edge {
                    instance,
                    faces: faces.clone(),
                    points,
                })),
                Err(fault) => self.omit(instance, Subject::Part, &fault),
            }
        }
        edges
    }

    /// The edges and the polygons that bound a face. A tessellated face is its own border.
    fn borders(&self, face: Id) -> Result<Vec<Id>> {
        if self.is::<TessellatedFace>(face) {
            return Ok(vec![face]);
        }
        let (model, mut borders) = (self.model, Vec::new());
        for &bound in &model.find::<Face>(face)?.bounds {
            let border = model.find::<FaceBound>(bound)?.bound;
            if let Some(edges) = model.cast::<EdgeLoop>(border) {
                for &edge in &model.get(edges)?.edge_list {
                    borders.push(model.find::<OrientedEdge>(edge)?.edge_element);
                }
            } else if self.is::<PolyLoop>(border) {
                borders.push(border);
            }
        }
        Ok(borders)
    }
}
