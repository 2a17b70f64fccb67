//! One JSON object a line.

use expressc_support::text::inert_json;
use serde_json::{Value, json};
use step_runtime::Id;

use crate::{
    Dimension, Geometry, Modifier, Pmi, Quantity, Role, Specification, SpecificationKind, Standard,
    Tolerance, Wording, ZoneForm,
};

/// An object whose keys keep their order. It leaves out those that have no value.
#[derive(Default)]
struct Object(Vec<String>);

impl Object {
    fn item(kind: &str, instance: impl Into<Option<Id>>) -> Self {
        Self::default().with("item", kind).with("instance", instance.into().map(|id| id.0))
    }

    fn with(mut self, key: &str, value: impl Into<Value>) -> Self {
        let value = value.into();
        self.0.extend((!value.is_null()).then(|| format!("\"{key}\":{value}")));
        self
    }

    fn with_ids(self, key: &str, ids: &[Id]) -> Self {
        self.with(key, ids.iter().map(|id| id.0).collect::<Vec<_>>())
    }

    fn on(self, geometry: &Geometry) -> Self {
        self.with_ids("faces", &geometry.faces).with_ids("edges", &geometry.edges)
    }

    fn worded(self, wording: Option<&Wording>) -> Self {
        let marks = wording.map(|it| it.sign.iter().map(char::to_string).chain(it.marks.clone()));
        let marks = marks.map(Vec::from_iter).filter(|marks| !marks.is_empty());
        self.with("count", wording.and_then(|it| it.count)).with("marks", marks)
    }

    fn text(&self) -> String {
        inert_json(&format!("{{{}}}", self.0.join(",")), &[])
    }
}

impl Pmi {
    /// What `expressc pmi --format json` prints for `file`: a line for each item, then a summary.
    pub fn to_json_lines(&self, file: &str) -> String {
        let datums = self.datums.iter().map(|it| {
            let datum = Object::item("datum", it.instance).with("label", &*it.label);
            datum
                .with_ids("features", &it.features)
                .with_ids("targets", &it.targets)
                .worded(self.wordings.get(&it.instance))
                .on(&it.geometry)
        });
        let targets = self.targets.iter().map(|it| {
            let target = Object::item("target", it.instance).with("label", &*it.label);
            target.with("shape", &*it.shape).with("text", it.to_string()).on(&it.geometry)
        });
        let annotations = self.annotations.iter().map(|it| {
            Object::item("annotation", it.instance)
                .with("name", &*it.name)
                .with("texts", it.texts.clone())
                .with_ids("presents", &it.presents)
                .with("plane", it.plane.map(|plane| plane.0))
                .with("hidden", it.is_hidden.then_some(true))
                .on(&it.geometry)
        });
        let views = self.views.iter().map(|it| {
            Object::item("view", it.instance)
                .with("name", &*it.name)
                .with_ids("annotations", &it.annotations)
        });
        let omissions = (self.omissions.iter())
            .map(|it| Object::item("omission", it.instance).with("message", &*it.reason));
        let warnings = (self.warnings.iter())
            .map(|it| Object::item("warning", it.instance).with("message", &*it.message));
        let summary = Object::default()
            .with("file", file)
            .with("tolerances", self.tolerances.len())
            .with("dimensions", self.dimensions.len())
            .with("holes", self.count_of(SpecificationKind::Hole))
            .with("surface_textures", self.count_of(SpecificationKind::SurfaceTexture))
            .with("datums", self.datums.len())
            .with("targets", self.targets.len())
            .with("annotations", self.annotations.len())
            .with("views", self.views.len())
            .with("not_drawn", self.not_drawn())
            .with("omissions", self.omissions.len());

        let meaning = (self.tolerances.iter().map(|it| (it.instance, tolerance(it))))
            .chain(self.dimensions.iter().map(|it| (it.instance, dimension(it))))
            .chain(self.specifications.iter().map(|it| (it.instance, specification(it))))
            .map(|(instance, item)| item.worded(self.wordings.get(&instance)));
        let shown = datums.chain(targets).chain(annotations).chain(views);
        let items = meaning.chain(shown).chain(warnings).chain(omissions);
        let lines: String = items.map(|item| item.text() + "\n").collect();
        format!("{lines}{{\"summary\":{}}}\n", summary.text())
    }
}

/// The file's number, where the stated precision changes it by more than noise.
fn unrounded(quantity: Option<&Quantity>) -> Option<f64> {
    quantity.filter(|it| (it.stated() - it.value).abs() > 1e-9).map(|it| it.value)
}

fn tolerance(it: &Tolerance) -> Object {
    let unit = it.value.as_ref().map(|value| &value.unit);
    let number = |size: &Option<Quantity>| size.as_ref().map(Quantity::stated);
    let standard = it.standard.map(|standard| match standard {
        Standard::Asme => "asme",
        Standard::Iso => "iso",
    });
    let indicators = it.indicators.iter().map(ToString::to_string).collect::<Vec<_>>();
    let partners = it.simultaneous_with.iter().map(|id| id.0).collect::<Vec<_>>();
    let zone = it.zone.as_ref().map(|zone| match zone {
        ZoneForm::Cylindrical => "cylindrical",
        ZoneForm::Spherical => "spherical",
        ZoneForm::Other(name) => name,
    });
    Object::item("tolerance", it.instance)
        .with("kind", it.kind.name())
        .with("value", number(&it.value))
        .with("unit", unit.map(|unit| &*unit.symbol))
        .with("datums", it.datums.iter().map(|it| it.label()).collect::<Vec<_>>())
        .with("modifiers", it.modifiers.iter().map(Modifier::name).collect::<Vec<_>>())
        .with("text", it.to_string())
        .with("name", &*it.name)
        .with("unrounded", unrounded(it.value.as_ref()))
        .with("zone", zone)
        .with("projection", number(&it.projection))
        .with("projection_offset", number(&it.projection_offset))
        .with("displacement", number(&it.displacement))
        .with("standard", standard.filter(|_| it.displacement.is_some()))
        .with("non_uniform", it.is_non_uniform.then_some(true))
        .with("runout_angle", number(&it.runout_angle))
        .with("indicators", Some(indicators).filter(|all| !all.is_empty()))
        .with("simultaneous_with", Some(partners).filter(|all| !all.is_empty()))
        .with("maximum", number(&it.maximum))
        .with("per_unit", it.per_unit.as_ref().map(ToString::to_string))
        .with("composite_of", it.composite_of.map(|id| id.0))
        .with("dimension", it.dimension.map(|id| id.0))
        .on(&it.geometry)
}

fn dimension(it: &Dimension) -> Object {
    let (lower, upper) =
        it.deviations.as_ref().map(|it| (it.lower.stated(), it.upper.stated())).unzip();
    let [min, max] =
        if it.limits.is_some() || it.fit.is_some() { it.accepted() } else { [None; 2] };
    let role = match it.role {
        Role::Nominal => json!(null),
        Role::Basic => json!("basic"),
        Role::Reference => json!("reference"),
        Role::Maximum => json!("maximum"),
        Role::Minimum => json!("minimum"),
    };
    Object::item("dimension", it.instance)
        .with("kind", it.kind.name())
        .with("value", it.value.as_ref().map(Quantity::stated))
        .with("unit", it.unit().map(|unit| &*unit.symbol))
        .with("lower", lower)
        .with("upper", upper)
        .with("min", min)
        .with("max", max)
        .with("fit", it.fit.as_deref())
        .with("text", it.to_string())
        .with("unrounded", unrounded(it.value.as_ref()))
        .with("role", role)
        .with("notes", Some(it.notes.clone()).filter(|all| !all.is_empty()))
        .with("decimals", it.value.as_ref().and_then(|value| value.decimals))
        .on(&it.geometry)
}

fn specification(it: &Specification) -> Object {
    let sizes = it.sizes.iter().map(|size| {
        let ([min, max], value) = (size.accepted(), size.value.as_ref().map(Quantity::stated));
        let unit = size.unit().map(|unit| &unit.symbol);
        let mut keys = json!({
            "kind": size.kind.name(), "value": value, "unit": unit, "min": min, "max": max, "text": size.to_string(),
        });
        keys.as_object_mut().into_iter().for_each(|keys| keys.retain(|_, value| !value.is_null()));
        keys
    });
    Object::item(it.kind.name(), it.instance)
        .with("text", it.to_string())
        .with("sizes", sizes.collect::<Vec<_>>())
        .with("notes", it.notes.clone())
        .with_ids("features", &it.features)
        .on(&it.geometry)
}
