//! What is drawn: annotations, their planes and the saved views.

use glam::{DAffine3, DVec3};
use step_runtime::Id;

use crate::Geometry;
use crate::picture::symbols;

/// A callout, or an annotation occurrence that is in no callout.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Annotation {
    /// The id of its instance in the file: `#42`.
    pub instance: Id,
    /// The name that the CAD system gave it.
    pub name: String,
    /// Its words, where the file has them as text and not only as strokes.
    pub texts: Vec<String>,
    /// The tolerances, dimensions, datums and targets that it shows.
    pub presents: Vec<Id>,
    /// What it points at.
    pub geometry: Geometry,
    /// The instance of the [`Plane`] that the file puts it on.
    pub plane: Option<Id>,
    /// The coordinate system in whose xy plane it reads from left to right. `None` if nothing is
    /// drawn.
    pub frame: Option<DAffine3>,
    /// The position that the file reserves for the annotation, if it leaves the drawing to the
    /// viewer.
    pub placeholder: Option<DAffine3>,
    /// Whether the file says not to show it, other than in a [`View`] that lists it.
    pub is_hidden: bool,
    /// What it is drawn with.
    pub marks: Vec<Mark>,
}

/// A plane that annotations are written on.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Plane {
    /// The id of its instance in the file: `#42`.
    pub instance: Id,
    /// The name that the CAD system gave it.
    pub name: String,
    /// A coordinate system whose xy plane is this plane.
    pub frame: DAffine3,
}

/// Some annotations, and where to look at them from.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct View {
    /// The instance of its draughting model.
    pub instance: Id,
    /// The name that the file gives the view.
    pub name: String,
    /// Where it is seen from.
    pub camera: Camera,
    /// The instances of the [`Annotation`]s that it shows.
    pub annotations: Vec<Id>,
}

/// The direction that a [`View`] is seen from.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Camera {
    /// The id of its instance in the file: `#42`.
    pub instance: Id,
    /// Its x runs to the right, its y upwards, and its z towards the viewer.
    pub frame: DAffine3,
}

/// One piece of an annotation's drawing.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Mark {
    /// What is drawn, such as a line or a text.
    pub figure: Figure,
    /// Its colour, where a style gives one.
    pub colour: Option<Colour>,
}

/// Red, green and blue.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Colour(pub [u8; 3]);

/// The shape of a [`Mark`], in the coordinates of the part.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Figure {
    /// Straight strokes from point to point. A single point is a dot.
    Stroke(Vec<DVec3>),
    /// A filled area within closed outlines.
    Area(Vec<Vec<DVec3>>, FillRule),
    /// An outline within which strokes are hidden.
    Blank(Vec<DVec3>),
    /// A line of text. One unit of its coordinate system is the height of a capital.
    Text(String, Anchor, DAffine3),
}

/// Which points the outlines of an area enclose, as SVG defines it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum FillRule {
    /// Those within an odd number of outlines.
    EvenOdd,
    /// Those that the outlines wind round.
    NonZero,
}

/// The point of a text's baseline that lies at the origin of its system.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Anchor {
    /// The text starts at the origin.
    Start,
    /// The text is centred on the origin.
    Middle,
    /// The text ends at the origin.
    End,
}

impl Annotation {
    /// Points that bound its marks.
    pub(crate) fn extent(&self) -> impl Iterator<Item = DVec3> {
        self.marks.iter().flat_map(|mark| mark.figure.extent())
    }
}

impl Anchor {
    /// Where a text that is `width` long starts.
    pub(crate) fn start_of(self, width: f64) -> f64 {
        match self {
            Self::Start => 0.0,
            Self::Middle => -width / 2.0,
            Self::End => -width,
        }
    }
}

impl Figure {
    /// Its strokes or outlines. A text has none.
    pub(crate) fn runs(&self) -> &[Vec<DVec3>] {
        match self {
            Self::Stroke(points) | Self::Blank(points) => std::slice::from_ref(points),
            Self::Area(outlines, _) => outlines,
            Self::Text(..) => &[],
        }
    }

    fn runs_mut(&mut self) -> &mut [Vec<DVec3>] {
        match self {
            Self::Stroke(points) | Self::Blank(points) => std::slice::from_mut(points),
            Self::Area(outlines, _) => outlines,
            Self::Text(..) => &mut [],
        }
    }

    pub(crate) fn transform(&mut self, by: DAffine3) {
        self.runs_mut().iter_mut().flatten().for_each(|point| *point = by.transform_point3(*point));
        if let Self::Text(.., frame) = self {
            *frame = by * *frame;
        }
    }

    /// Points that bound it. The width of a text is a guess, since the viewer chooses the font.
    pub(crate) fn extent(&self) -> Vec<DVec3> {
        match self {
            Self::Text(words, anchor, frame) => {
                let width = symbols::width(words);
                let left = anchor.start_of(width);
                let right = left + width;
                let corners = [(left, -0.3), (left, 1.1), (right, -0.3), (right, 1.1)];
                corners.map(|(x, y)| frame.transform_point3(DVec3::new(x, y, 0.0))).to_vec()
            }
            _ => self.runs().concat(),
        }
    }
}
