//! The lens on the camera, as a photographer would set it.

/// The shorter side of the film, which makes focal lengths those of a 35 mm camera.
const FILM_MILLIMETRES: f64 = 24.0;
const MILLIMETRES_AN_INCH: f64 = 25.4;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Optics {
    pub millimetres: f64,
    /// The f-number. A pinhole's is infinite, and all is then sharp.
    pub aperture: f64,
    /// The depth that is sharp, in inches. Without one it is that of the camera's target.
    pub focus: Option<f64>,
    /// In stops.
    pub exposure: f64,
}

impl Default for Optics {
    fn default() -> Self {
        Self { millimetres: 48.0, aperture: f64::INFINITY, focus: None, exposure: 0.0 }
    }
}

impl Optics {
    /// The tangent of half the angle that the picture's shorter side takes up.
    pub fn half_view(self) -> f64 {
        FILM_MILLIMETRES / 2.0 / self.millimetres
    }

    /// The radius of the opening, in inches. A real lens moves out as it is focused nearer, which enlarges both its
    /// picture and its blur. Ours keeps its angle of view, so its opening is enlarged to give the same blur.
    pub fn opening(self, focus: f64) -> f64 {
        let focal = self.millimetres / MILLIMETRES_AN_INCH;
        let focus = focus.max(2.0 * focal);
        focal / self.aperture / 2.0 * focus / (focus - focal)
    }
}

/// Part of the way from one focus or f-number to another, at the even pace of a hand on the lens's ring.
pub fn turned_between(from: f64, to: f64, part: f64) -> f64 {
    (from.recip() + part * (to.recip() - from.recip())).recip()
}
