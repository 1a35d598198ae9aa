//! A human figure, for scale.

use glam::{DVec2, DVec3};

use crate::geometry::ModelBuilder;
use crate::geometry::solids::form::{Form, Metal};
use crate::plan::Role;

/// A plain figure five feet nine inches tall, cut out of a board.
pub fn add(model: &mut ModelBuilder, at: DVec3) {
    let mirrored =
        |half: &[(f64, f64)]| half.iter().flat_map(|&(x, y)| [DVec2::new(x, y), DVec2::new(-x, y)]).collect::<Vec<_>>();
    let limb = |from: (f64, f64), to: (f64, f64), widths| {
        [1.0, -1.0].map(|side| Form::arm((from.0 * side, from.1), (to.0 * side, to.1), widths, [-0.4, 0.4]))
    };
    let mut forms = vec![
        Form::arm((0.0, 63.6), (0.0, 65.9), [5.8, 6.4], [-0.4, 0.4]),
        Form::arm((0.0, 57.0), (0.0, 62.0), [4.0, 3.6], [-0.4, 0.4]),
        Form::outline(mirrored(&[(2.0, 59.0), (7.6, 56.8), (5.8, 42.0)]), [-0.4, 0.4]),
        Form::outline(mirrored(&[(5.8, 42.5), (6.8, 34.0)]), [-0.4, 0.4]),
    ];
    forms.extend(limb((7.0, 55.0), (8.9, 43.0), [4.0, 3.2]).into_iter().chain(limb(
        (8.9, 43.0),
        (9.0, 31.0),
        [3.2, 2.4],
    )));
    forms.extend(limb((3.5, 35.0), (3.2, 19.0), [6.6, 4.6]).into_iter().chain(limb(
        (3.2, 19.0),
        (3.0, 2.0),
        [4.6, 3.0],
    )));
    forms.extend(limb((3.0, 1.3), (5.0, 1.1), [2.6, 2.2]));
    model
        .add(Role::Visitor, at, forms.into_iter().map(|form| form.of(Metal::Pasteboard)).collect())
        .lying(-DVec3::Z, DVec3::X);
}
