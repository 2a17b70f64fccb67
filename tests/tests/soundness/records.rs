//! Writes the records of small shapes, and asks which rules on soundness they break.

use std::collections::HashMap;

use step_runtime::schema::{RuleId, RuleOwner, TypeId};
use step_runtime::{Id, Logical, Model, Schema};

pub type Position = [f64; 3];

pub const ORIGIN: Position = [0., 0., 0.];
pub const CORNERS: [Position; 4] = [ORIGIN, [10., 0., 0.], [0., 10., 0.], [0., 0., 10.]];
/// The faces of the tetrahedron on [`CORNERS`], seen from outside.
pub const TETRAHEDRON: [[usize; 3]; 4] = [[0, 2, 1], [0, 1, 3], [1, 2, 3], [2, 0, 3]];

pub const MILLIMETRE: &str = "(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(.MILLI.,.METRE.))";
pub const METRE: &str = "(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT($,.METRE.))";
pub const RADIAN: &str = "(NAMED_UNIT(*)PLANE_ANGLE_UNIT()SI_UNIT($,.RADIAN.))";

pub fn list<T: ToString>(members: impl IntoIterator<Item = T>) -> String {
    format!("({})", members.into_iter().map(|it| it.to_string()).collect::<Vec<_>>().join(","))
}

pub fn reals(numbers: &[f64]) -> String {
    list(numbers.iter().map(|number| format!("{number:.12}")))
}

pub fn flag(is_set: bool) -> &'static str {
    if is_set { ".T." } else { ".F." }
}

/// The records of a file, which are numbered as they are added.
#[derive(Default)]
pub struct Records(Vec<String>);

impl Records {
    pub fn add(&mut self, record: impl Into<String>) -> Id {
        self.0.push(record.into());
        Id(self.0.len() as u64)
    }

    pub fn point(&mut self, at: Position) -> Id {
        self.add(format!("CARTESIAN_POINT('',{})", reals(&at)))
    }

    pub fn points(&mut self, all: &[Position]) -> String {
        list(all.iter().map(|&at| self.point(at)))
    }

    pub fn vertex(&mut self, at: Position) -> Id {
        let point = self.point(at);
        self.add(format!("VERTEX_POINT('',{point})"))
    }

    fn direction(&mut self, ratios: Position) -> Id {
        self.add(format!("DIRECTION('',{})", reals(&ratios)))
    }

    pub fn placement(&mut self, at: Position, z: Position, x: Position) -> Id {
        let (at, z, x) = (self.point(at), self.direction(z), self.direction(x));
        self.add(format!("AXIS2_PLACEMENT_3D('',{at},{z},{x})"))
    }

    /// The placement that changes nothing.
    pub fn axes(&mut self) -> Id {
        let at = self.point(ORIGIN);
        self.add(format!("AXIS2_PLACEMENT_3D('',{at},$,$)"))
    }

    pub fn line(&mut self, from: Position, to: Position) -> Id {
        let (start, way) = (self.point(from), self.direction([0, 1, 2].map(|k| to[k] - from[k])));
        let way = self.add(format!("VECTOR('',{way},1.)"));
        self.add(format!("LINE('',{start},{way})"))
    }

    pub fn edge(&mut self, start: Id, end: Id, curve: Id, same_sense: bool) -> Id {
        self.add(format!("EDGE_CURVE('',{start},{end},{curve},{})", flag(same_sense)))
    }

    /// A loop of edges, each with whether it is followed forwards.
    pub fn edge_loop(&mut self, steps: &[(Id, bool)]) -> Id {
        let step = |&(edge, forwards)| format!("ORIENTED_EDGE('',*,*,{edge},{})", flag(forwards));
        let steps = list(steps.iter().map(|it| self.add(step(it))));
        self.add(format!("EDGE_LOOP('',{steps})"))
    }

    pub fn bound(&mut self, ring: Id, orientation: bool) -> Id {
        self.add(format!("FACE_BOUND('',{ring},{})", flag(orientation)))
    }

    pub fn face(&mut self, ring: Id, orientation: bool) -> Id {
        let bound = self.bound(ring, orientation);
        self.add(format!("FACE('',({bound}))"))
    }

    /// A loop of straight edges for each triangle. The loops share their edges.
    pub fn edge_loops(&mut self, corners: &[Position], triangles: &[[usize; 3]]) -> Vec<Id> {
        let vertices: Vec<_> = corners.iter().map(|&at| self.vertex(at)).collect();
        let mut edges = HashMap::new();
        let rings = triangles.iter().map(|&[a, b, c]| {
            let steps = [(a, b), (b, c), (c, a)].map(|(from, to)| {
                let (low, high) = (from.min(to), from.max(to));
                let edge = edges.entry((low, high)).or_insert_with(|| {
                    let line = self.line(corners[low], corners[high]);
                    self.edge(vertices[low], vertices[high], line, true)
                });
                (*edge, from == low)
            });
            self.edge_loop(&steps)
        });
        rings.collect()
    }

    /// A polygon for each triangle. The polygons share their points.
    pub fn poly_loops(&mut self, corners: &[Position], triangles: &[[usize; 3]]) -> Vec<Id> {
        let points: Vec<_> = corners.iter().map(|&at| self.point(at)).collect();
        let ring = |it: &[usize; 3]| format!("POLY_LOOP('',{})", list(it.map(|at| points[at])));
        triangles.iter().map(|it| self.add(ring(it))).collect()
    }

    /// A shell of this entity, with a face for each loop.
    pub fn shell(&mut self, entity: &str, rings: &[Id]) -> Id {
        let faces = list(rings.iter().map(|&ring| self.face(ring, true)));
        self.add(format!("{entity}('',{faces})"))
    }

    /// Puts `item` in a representation with these units, and an uncertainty in millimetres.
    pub fn represent(&mut self, item: Id, units: &[Id], uncertainty: f64) {
        let (unit, units) = (self.add(MILLIMETRE), list(units));
        let measure = format!("LENGTH_MEASURE({uncertainty:.12})");
        let stated = self.add(format!("UNCERTAINTY_MEASURE_WITH_UNIT({measure},{unit},'','')"));
        let context = self.add(format!(
            "(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT(({stated}))\
             GLOBAL_UNIT_ASSIGNED_CONTEXT({units})REPRESENTATION_CONTEXT('',''))"
        ));
        self.add(format!("SHAPE_REPRESENTATION('',({item}),{context})"));
    }

    pub fn text(&self, schema: &Schema) -> String {
        let numbered = self.0.iter().zip(1..).map(|(record, id)| format!("#{id}={record};\n"));
        format!(
            "ISO-10303-21;HEADER;FILE_DESCRIPTION((''),'2;1');FILE_NAME('','',(''),(''),'','','');\
             FILE_SCHEMA(('{}'));ENDSEC;DATA;\n{}ENDSEC;END-ISO-10303-21;",
            schema.name(),
            numbered.collect::<String>()
        )
    }

    pub fn model(&self, schema: &Schema) -> Model {
        let model = Model::parse(schema, self.text(schema)).unwrap();
        assert_eq!(model.read_findings(), []);
        model
    }

    /// The label of each rule of `step_soundness` that an instance breaks.
    pub fn broken(&self, schema: &Schema) -> Vec<String> {
        broken(&self.model(schema)).into_iter().map(|(label, _)| label).collect()
    }
}

/// The rules of `step_soundness` in `schema`, each with its entity and its label.
pub fn added_rules(schema: &Schema) -> Vec<(RuleId, TypeId, String)> {
    let text = expressc_schemas::find("step_soundness").unwrap().text;
    let rules = (0..).map(RuleId).zip(schema.tables().rules.iter());
    let added = rules.filter_map(|(id, rule)| match rule.owner {
        RuleOwner::Type(owner) => Some((id, owner, rule.label.to_string())),
        RuleOwner::Global(_) => None,
    });
    let is_added = |label: &str| label.contains('_') && text.contains(&format!("\n  {label} : "));
    added.filter(|(.., label)| is_added(label)).collect()
}

/// Each broken rule of `step_soundness`, and its instance. The schema's own rules are not run.
pub fn broken(model: &Model) -> Vec<(String, Id)> {
    let rules = added_rules(model.schema());
    let found = model.evaluate(|cx| {
        let mut found = Vec::new();
        for (rule, owner, label) in &rules {
            let all = cx.population(*owner);
            let offenders = all.members().filter(|it| cx.rule(*rule, it) == Logical::False);
            found.extend(offenders.map(|it| (label.clone(), it.id().unwrap())));
        }
        found
    });
    found.expect("every rule has a result")
}
