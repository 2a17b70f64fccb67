//! Which side a camera looks from, and which way up it is held.
//!
//! The line of sight is the z axis of the camera's `view_reference_system`. Writers put the eye on
//! it in three ways:
//!
//! | Convention | `projection_point` | Looks |
//! |---|---|---|
//! | ISO 10303-46 | In the camera's coordinates, beyond the view plane | Against z |
//! | The recommended practice | The camera's origin, with the view plane ahead of it | Along z |
//! | Neither | In the part's coordinates | From there towards the camera's origin |

use glam::{DAffine3, DVec3};
use step_runtime::{Id, Instance};

use super::Tracer;
use crate::entities::{CameraModelD3, PlanarBox, ViewVolume};
use crate::fault::Result;

/// Files round their numbers. Two that differ by less than this share of their size are the same.
const ROUNDING: f64 = 1e-4;

impl Tracer<'_> {
    /// The camera's coordinate system, turned so that z points at the viewer. `lettering` has the
    /// coordinate systems of the view's annotations, which settle what the camera leaves open.
    pub fn viewing_frame(
        &self,
        camera: &CameraModelD3,
        lettering: &[DAffine3],
    ) -> Result<DAffine3> {
        let frame = self.frame(camera.view_reference_system)?;
        let volume = self.model.find::<ViewVolume>(camera.perspective_of_volume)?;
        let facing = |own: &DAffine3| own.z_axis.dot(frame.z_axis);
        let eye_height = self.eye_height(&volume, frame)?;
        let is_eye_on_z = match eye_height == 0.0 {
            true => lettering.iter().map(facing).sum::<f64>() >= 0.0,
            false => eye_height > 0.0,
        };
        if is_eye_on_z {
            return Ok(frame);
        }
        // Looking along z, either x or y must be reversed, and writers disagree on which.
        let seen = lettering.iter().filter(|own| facing(own) < 0.0);
        let uprightness: f64 = seen.map(|own| own.y_axis.dot(frame.y_axis) * -facing(own)).sum();
        let reversed = if uprightness < 0.0 { [1.0, -1.0, -1.0] } else { [-1.0, 1.0, -1.0] };
        Ok(frame * DAffine3::from_scale(reversed.into()))
    }

    /// How far along the z axis of `camera` the eye is from what it looks at.
    fn eye_height(&self, volume: &Instance<ViewVolume>, camera: DAffine3) -> Result<f64> {
        let as_written = self.point(volume.projection_point)?;
        let from_part = camera.inverse().transform_point3(as_written);
        let is_in_part_coordinates = as_written != DVec3::ZERO
            && (off_axis(from_part) + 0.5 < off_axis(as_written)
                || off_axis(from_part) < off_axis(as_written) + 0.5
                    && self.is_window_placed_in_part(volume, camera));
        Ok(match is_in_part_coordinates {
            true => from_part.z,
            false => as_written.z - volume.view_plane_distance,
        })
    }

    /// Whether the window has the axes that `camera` has in the part, and is not in the view plane
    /// of the camera's own coordinates, where ISO 10303-46 wants it.
    fn is_window_placed_in_part(&self, volume: &Instance<ViewVolume>, camera: DAffine3) -> bool {
        // Read by itself, so that a faulty window does not cost the view.
        let window = volume.record().get_as::<Id>("view_window").ok();
        let window = window.and_then(|it| self.model.find::<PlanarBox>(it).ok());
        window.and_then(|it| self.frame(it.placement).ok()).is_some_and(|window| {
            let distance = volume.view_plane_distance;
            let is_in_view_plane = window.z_axis.abs_diff_eq(DVec3::Z, ROUNDING)
                && (window.translation.z - distance).abs() <= ROUNDING * distance.abs();
            !is_in_view_plane && window.z_axis.abs_diff_eq(camera.z_axis, ROUNDING)
        })
    }
}

/// The sine of the angle between `point` and the z axis.
fn off_axis(point: DVec3) -> f64 {
    point.normalize_or(DVec3::X).truncate().length()
}
