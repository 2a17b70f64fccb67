//! What styles say of an item's colour, and of the size of its letters.

use step_runtime::{Id, Parameter};

use crate::Colour;
use crate::entities::*;
use crate::metered::MeteredModel;

/// The eight colours that ISO 10303-46 names.
const NAMED: [(&str, [u8; 3]); 8] = [
    ("black", [0, 0, 0]),
    ("red", [255, 0, 0]),
    ("green", [0, 255, 0]),
    ("blue", [0, 0, 255]),
    ("yellow", [255, 255, 0]),
    ("magenta", [255, 0, 255]),
    ("cyan", [0, 255, 255]),
    ("white", [255, 255, 255]),
];

#[derive(Clone, Copy)]
pub struct Style {
    pub colour: Option<Colour>,
    pub text_height: f64,
}

impl Style {
    /// For an item whose styles say nothing.
    pub const PLAIN: Self = Self { colour: None, text_height: 3.5 };

    /// This style, overridden by `assignments`. An assignment that cannot be read is ignored.
    pub fn under(self, model: &MeteredModel, assignments: &[Id]) -> Self {
        let assignments =
            assignments.iter().flat_map(|&it| model.find::<PresentationStyleAssignment>(it));
        let styles =
            assignments.flat_map(|it| it.into_inner().styles).filter_map(|style| match style {
                Parameter::Reference(id) => Some(id),
                _ => None,
            });
        let styles: Vec<_> = styles.collect();
        let affordable = || styles.iter().take_while(|_| !model.is_refused());
        let colour = affordable().find_map(|&style| colour(model, colour_in(model, style)?));
        let height = affordable().find_map(|&style| text_height(model, style));
        Self { colour: colour.or(self.colour), text_height: height.unwrap_or(self.text_height) }
    }
}

fn colour_in(model: &MeteredModel, style: Id) -> Option<Id> {
    if let Ok(curve) = model.find::<CurveStyle>(style) {
        curve.curve_colour
    } else if let Ok(text) = model.find::<TextStyle>(style) {
        Some(model.find::<TextStyleForDefinedFont>(text.character_appearance).ok()?.text_colour)
    } else if let Ok(symbol) = model.find::<SymbolStyle>(style) {
        Some(model.find::<SymbolColour>(symbol.style_of_symbol).ok()?.colour_of_symbol)
    } else if let Ok(surface) = model.find::<SurfaceStyleUsage>(style) {
        let side = model.find::<SurfaceSideStyle>(surface.style).ok()?;
        let mut fills = side.styles.iter().flat_map(|&it| model.find::<SurfaceStyleFillArea>(it));
        fills.find_map(|it| fill_colour(model, it.fill_area))
    } else {
        fill_colour(model, style)
    }
}

fn fill_colour(model: &MeteredModel, style: Id) -> Option<Id> {
    let fills = model.find::<FillAreaStyle>(style).ok()?.into_inner().fill_styles;
    fills.into_iter().find_map(|it| Some(model.find::<FillAreaStyleColour>(it).ok()?.fill_colour))
}

fn colour(model: &MeteredModel, id: Id) -> Option<Colour> {
    if let Ok(mix) = model.find::<ColourRgb>(id) {
        return Some(Colour([mix.red, mix.green, mix.blue].map(|it| (it * 255.0).round() as u8)));
    }
    let name = model.find::<PreDefinedItem>(id).ok()?.into_inner().name;
    NAMED.iter().find(|(known, _)| known.eq_ignore_ascii_case(&name)).map(|it| Colour(it.1))
}

fn text_height(model: &MeteredModel, style: Id) -> Option<f64> {
    let style = model.find::<TextStyleWithBoxCharacteristics>(style).ok()?;
    style.characteristics.iter().find_map(|given| match given {
        Parameter::Typed(name, value) if name == "BOX_HEIGHT" => match **value {
            Parameter::Real(height) if height > 0.0 => Some(height),
            _ => None,
        },
        _ => None,
    })
}
