//! What a callout is drawn with.

use crate::geometry::{Frame, Vec3};

pub enum Mark {
    Stroke(Vec<Vec3>),
    /// An outline within which strokes are hidden.
    Blank(Vec<Vec3>),
    /// The frame's unit is the height of a capital.
    Text {
        words: String,
        anchor: Anchor,
        frame: Frame,
    },
    /// It fills the frame's unit square.
    Sign {
        name: String,
        frame: Frame,
    },
    /// A terminator at the frame's origin, pointing along x.
    Tip {
        name: String,
        frame: Frame,
    },
}

/// The point of a text's baseline that lies on its placement.
#[derive(Clone, Copy)]
pub enum Anchor {
    Start,
    Middle,
    End,
}

impl Mark {
    /// Moves each of its points.
    pub fn shift(&mut self, shift: impl Fn(Vec3) -> Vec3) {
        match self {
            Self::Stroke(points) | Self::Blank(points) => {
                points.iter_mut().for_each(|point| *point = shift(*point));
            }
            Self::Text { frame, .. } | Self::Sign { frame, .. } | Self::Tip { frame, .. } => {
                *frame = frame.moved(shift);
            }
        }
    }

    /// Whether its numbers are small enough to compute with.
    pub fn is_within_reach(&self) -> bool {
        match self {
            Self::Stroke(points) | Self::Blank(points) => points.iter().all(Vec3::is_within_reach),
            Self::Text { frame, .. } | Self::Sign { frame, .. } | Self::Tip { frame, .. } => {
                [frame.origin, frame.x, frame.y].iter().all(Vec3::is_within_reach)
            }
        }
    }
}
