//! The printer, the plotter and the bell.

use glam::{DQuat, DVec2, DVec3};

use super::form::{Form, Metal};
use super::heights::BED;
use super::{Bodies, Pose, raised};
use crate::plan::{OutputPart, Plan, Role, Way};

/// The printer's sheet, above the roller.
pub const SHEET: DVec2 = DVec2::new(12.0, 9.0);
/// Half the side of the plotter's paper.
pub const PLOT: f64 = 4.5;
const STRIKE: f64 = 0.4;

pub fn add(all: &mut Bodies, plan: &Plan) {
    if let Some(at) = plan.furniture.printer {
        printer(all, at.into(), plan.size.figures);
    }
    if let Some(at) = plan.furniture.plotter {
        plotter(all, at.into());
    }
    if let Some(at) = plan.furniture.bell {
        bell(all, at.into());
    }
}

fn printer(all: &mut Bodies, at: DVec2, figures: usize) {
    let half = SHEET.x / 2.0;
    let across =
        |y: f64, z: f64, reach: f64, radius: f64| Form::rod((-half - reach, y, z), (half + reach, y, z), radius);
    let mut frame = vec![
        Form::block([-half - 1.2, half + 1.2], [0.0, 0.7], [-3.4, 3.0]).of(Metal::CastIron),
        across(3.6, -0.95, 0.3, 0.9).of(Metal::Mahogany),
        across(3.6, -0.95, 1.5, 0.18).of(Metal::Steel),
        across(1.8, -2.0, 0.0, 1.05).of(Metal::Paper),
        across(1.8, -2.0, 1.0, 0.14).of(Metal::Steel),
    ];
    for x in [-half - 0.75, half + 0.75] {
        frame.push(Form::block([x - 0.22, x + 0.22], [0.7, 4.5], [-2.6, 2.4]).of(Metal::CastIron));
        frame.push(Form::rod((x * 1.04, 3.6, -0.95), (x * 1.1, 3.6, -0.95), 0.6).of(Metal::Brass));
        frame.push(Form::rod((x, 4.4, -0.4), (x, 4.0 + SHEET.y * 0.93, -2.3), 0.11).of(Metal::Steel));
    }
    frame.push(across(4.0 + SHEET.y * 0.93, -2.3, 0.9, 0.13).of(Metal::Brass));
    all.add(Role::Output(OutputPart::Printer), raised(at, BED), frame);

    let sheet = vec![Form::block([-half, half], [0.0, SHEET.y], [-0.02, 0.0]).of(Metal::Paper)];
    all.add(Role::Output(OutputPart::Sheet), raised(at, BED + 3.8), sheet).attitude = DQuat::from_rotation_x(-0.245);

    let pitch = (SHEET.x - 1.0) / figures.max(20) as f64;
    let type_wheel = |cage: usize| {
        let z = (cage as f64 - (figures - 1) as f64 / 2.0) * pitch;
        Form::rod((0.0, 0.0, z - 0.36 * pitch), (0.0, 0.0, z + 0.36 * pitch), 0.6).of(Metal::Brass)
    };
    let mut bar: Vec<_> = (0..figures).map(type_wheel).collect();
    bar.push(Form::rod((0.0, 0.0, -half - 0.6), (0.0, 0.0, half + 0.6), 0.16).of(Metal::Steel));
    let body = all.add(Role::Output(OutputPart::TypeBar), raised(at, BED + 3.4) + DVec3::Z * (0.58 + STRIKE), bar);
    body.facing(-std::f64::consts::FRAC_PI_2).free_to(Way::Slide, STRIKE).moving([Pose::slid(STRIKE)]);
}

fn plotter(all: &mut Bodies, at: DVec2) {
    let edge = PLOT + 0.9;
    let mut table = vec![
        Form::block([-edge, edge], [-0.6, -0.03], [-edge, edge]).of(Metal::Mahogany),
        Form::block([-PLOT, PLOT], [-0.03, 0.0], [-PLOT, PLOT]).of(Metal::Paper),
    ];
    for z in [-edge + 0.4, edge - 0.4] {
        table.push(Form::rod((-edge + 0.3, 0.7, z), (edge - 0.3, 0.7, z), 0.12).of(Metal::Steel));
        table.extend([-edge + 0.35, edge - 0.35].map(|x| Form::round((x, z), 0.25, [-2.6, 0.95]).of(Metal::Brass)));
    }
    let top = raised(at, BED + 2.6);
    all.add(Role::Output(OutputPart::Plotter), top, table);
    let gantry = vec![Form::block([0.2, 0.45], [0.8, 1.05], [-edge + 0.1, edge - 0.1]).of(Metal::Brass)];
    let on_the_gantry = Some(all.bodies.len());
    all.add(Role::Output(OutputPart::Gantry), top, gantry).free_to(Way::Slide, PLOT);
    let pen = vec![
        Form::Turned { at: DVec2::ZERO, profile: vec![(0.0, 0.0), (0.12, 0.5), (0.12, 2.2), (0.0, 2.25)] }
            .of(Metal::BluedSteel),
        Form::block([-0.3, 0.3], [0.72, 1.14], [-0.2, 0.55]).of(Metal::Bronze),
    ];
    all.add(Role::Output(OutputPart::Pen), top, pen)
        .facing(-std::f64::consts::FRAC_PI_2)
        .free_to(Way::Slide, PLOT)
        .parent = on_the_gantry;
}

fn bell(all: &mut Bodies, at: DVec2) {
    let dome = (0..=8).map(|step| polar_dome(f64::from(step) / 8.0));
    let profile = [(0.0, 3.2), (1.7, 3.0), (1.86, 3.0)].into_iter().chain(dome).collect();
    let pieces = vec![
        Form::Turned { at: DVec2::ZERO, profile }.of(Metal::Brass),
        Form::round(DVec2::ZERO, 0.2, [0.0, 5.3]).of(Metal::Steel),
        Form::round(DVec2::ZERO, 1.1, [0.0, 0.4]).of(Metal::CastIron),
    ];
    all.add(Role::Output(OutputPart::Bell), raised(at, BED), pieces);
    let hammer = vec![
        Form::round(DVec2::ZERO, 0.08, [0.0, 3.3]).of(Metal::Steel),
        Form::rod((-0.3, 3.3, 0.0), (0.3, 3.3, 0.0), 0.24).of(Metal::BluedSteel),
    ];
    all.add(Role::Output(OutputPart::Hammer), raised(at - DVec2::X * (2.1 + STRIKE), BED), hammer)
        .free_to(Way::Slide, STRIKE)
        .moving([Pose::slid(STRIKE)]);
}

fn polar_dome(part: f64) -> (f64, f64) {
    let (sine, cosine) = (part * std::f64::consts::FRAC_PI_2).sin_cos();
    (1.78 * cosine, 3.2 + 1.7 * sine)
}
