//! The picture itself, and what the pointer does in it.

use egui::{Color32, Rect, Sense, TextureId, Ui, pos2};
use glam::DVec2;

use super::explorer::{Explorer, Mode, Tab};
use super::theme::{paint, point};
use crate::view::camera::Eye;

impl Explorer {
    pub(super) fn scene(&mut self, ui: &mut Ui, picture: TextureId) {
        let (response, painter) = ui.allocate_painter(ui.available_size(), Sense::click_and_drag());
        let (area, scale) = (response.rect, ui.pixels_per_point());
        self.pixels =
            [area.width(), area.height()].map(|side| ((side * scale).round() as u32).clamp(16, self.longest_side));
        painter.image(picture, area, Rect::from_min_max(pos2(0.0, 0.0), pos2(1.0, 1.0)), Color32::WHITE);
        paint(&painter, &self.sketch, area.min, 1.0 / scale);
        match &mut self.mode {
            Mode::Theatre(theatre) => return theatre.steer(&response),
            Mode::Screening(screening) => return screening.steer(&response),
            Mode::Engine => {}
        }

        let (lens, player, glimpse) = (self.lens(), &self.player, &self.glimpse);
        let pick = |pixel: DVec2| {
            player.stage.pick(player.timeline.engine().deck(), glimpse, lens.eye.position(), lens.ray(pixel))
        };
        self.rig.steer(&response, &lens, |pixel| pick(pixel).map(|hit| hit.point));
        let Some(pointer) = response.interact_pointer_pos().filter(|_| response.clicked()) else { return };
        let hit = pick(point((pointer - area.min).to_pos2()) * f64::from(scale));
        self.welcome = false;
        match (hit, self.selection) {
            // The first click of the two may have opened the panel and moved the picture.
            (_, Some(chosen)) if response.double_clicked() => {
                self.rig.fly_to(Eye {
                    target: chosen.point.into(),
                    distance: (0.45 * lens.eye.distance).clamp(12.0, 36.0),
                    ..lens.eye
                });
            }
            (Some(hit), _) if self.workshop.removing => {
                self.fault_at(hit).into_iter().for_each(|fault| self.toggle_fault(fault))
            }
            _ => (self.selection, self.tab) = (hit, hit.map(|_| Tab::Part).or(self.tab)),
        }
    }
}
