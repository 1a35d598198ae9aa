//! The light and the lens, tried on simple solids whose pictures can be worked out.

use glam::{DAffine3, DVec2, DVec3, Vec3};
use image::RgbaImage;

use super::gpu::Gpu;
use super::offscreen::Offscreen;
use crate::geometry::solids::form::{Form, Metal};
use crate::geometry::solids::piece::Piece;
use crate::view::camera::{CameraPose, Lens};
use crate::view::filter::Colour;
use crate::view::light::daylight::Daylight;
use crate::view::light::environment::Environment;
use crate::view::light::materials::Material;
use crate::view::mesh::ribbons::PixelSize;
use crate::view::mesh::{Detail, Mesh, Mesher};
use crate::view::optics::Optics;
use crate::view::stage::{Batch, Drawing, Instance};
use crate::view::{Backdrop, Quality};

const SIDE: u32 = 96;

fn screen(side: u32) -> Offscreen {
    Offscreen::new(&Gpu::open().unwrap(), [side; 2]).unwrap()
}

/// From in front of the origin.
fn lens(side: u32, tilt: f64, distance: f64) -> Lens {
    Lens::filling(CameraPose { target: [0.0; 3], bearing: 90.0, tilt, distance }, DVec2::splat(side.into()))
}

fn solid(piece: Piece) -> Mesh {
    Mesher::of(&[piece], Detail::Full)
}

/// With nothing behind them.
fn drawing(lens: Lens, parts: Vec<(Mesh, Option<Colour>)>) -> Drawing {
    let instances = parts.iter().map(|(_, tint)| Instance::in_the_open(DAffine3::IDENTITY).tinted(*tint)).collect();
    let batch = |(index, (mesh, _)): (u32, (Mesh, _))| Batch { mesh: mesh.into(), instances: index..index + 1 };
    let solid: Vec<Batch> = (0..).zip(parts).map(batch).collect();
    Drawing {
        lens,
        tile: None,
        backdrop: Backdrop::Transparent,
        plinth: None,
        site: Default::default(),
        spotlights: Vec::new(),
        instances,
        casters: solid.clone(),
        solid,
        ghosts: Vec::new(),
    }
}

fn ball(metal: Metal) -> Mesh {
    let point = |step: u32| DVec2::from_angle((f64::from(step) / 40.0 - 0.5) * std::f64::consts::PI).into();
    solid(Form::Turned { at: DVec2::ZERO, profile: (0..=40).map(point).collect() }.of(metal))
}

/// Of one channel, over the pixels that are wholly covered.
fn mean(picture: &RgbaImage, channel: usize) -> f64 {
    let covered: Vec<f64> =
        picture.pixels().filter(|pixel| pixel[3] == 255).map(|pixel| pixel[channel].into()).collect();
    assert!(covered.len() > 100);
    covered.iter().sum::<f64>() / covered.len() as f64
}

fn opacity(picture: &RgbaImage, x: u32, y: u32) -> f64 {
    f64::from(picture[(x, y)][3]) / 255.0
}

#[test]
fn a_white_metal_in_an_even_white_room_neither_gains_nor_loses_much_light() {
    const ROOM: f32 = 0.25;
    let mut screen = screen(SIDE);
    let ball = [drawing(lens(SIDE, 20.0, 5.0), vec![(ball(Metal::Steel), None)])];
    let white = Material { colour: [1.0; 3], grain: [0.0; 4], ..Material::of(Metal::Steel) };
    let mut brightness = |quality, room: f32, material: Material| {
        screen.renderer.light_with(Daylight::Studio, Environment::of(|_| Vec3::splat(room)), |_| material);
        mean(&screen.draw(&ball, quality, 8).unwrap(), 1)
    };
    for quality in Quality::ALL {
        // A ball that glows in the dark shows what the tone map makes of a known brightness.
        let [least, most] = [0.93, 1.03].map(|part| brightness(quality, 1e-6, Material { glow: part * ROOM, ..white }));
        for roughness in [[0.02; 2], [0.04, 0.4], [0.6; 2]] {
            let seen = brightness(quality, ROOM, Material { roughness, ..white });
            assert!((least..most).contains(&seen), "{quality:?}, {roughness:?}: {seen} is not in {least}..{most}");
        }
    }
}

#[test]
fn blur_agrees_with_the_thin_lens_formula() {
    /// A disc of blur takes an edge from a tenth to nine tenths in so much of its diameter.
    const TENTH_TO_NINE_TENTHS: f64 = 0.687;
    const FILM: f64 = 24.0;
    let mut screen = screen(2 * SIDE);
    let mut blur_of_an_edge = |millimetres: f64, aperture: f64, focus: f64, distance: f64| {
        let optics = Optics { millimetres, aperture, focus: Some(focus), exposure: 0.0 };
        let wall = solid(Form::block([0.0, 99.0], [-99.0, 99.0], [-0.01, 0.0]).of(Metal::Paper));
        let edge = drawing(Lens { optics, ..lens(2 * SIDE, 0.0, distance) }, vec![(wall, None)]);
        let picture = screen.draw(&[edge], Quality::Photo, 32).unwrap();
        let column = |x: u32| (0..2 * SIDE).map(|y| opacity(&picture, x, y)).sum::<f64>() / f64::from(2 * SIDE);
        let reaching = |level: f64| {
            let x = (1..2 * SIDE).find(|&x| column(x) >= level).unwrap();
            f64::from(x) - (column(x) - level) / (column(x) - column(x - 1))
        };
        (reaching(0.9) - reaching(0.1)) / TENTH_TO_NINE_TENTHS
    };
    for (millimetres, aperture, focus, distance) in
        [(85.0, 1.4, 24.0, 60.0), (85.0, 2.8, 24.0, 12.0), (135.0, 2.0, 60.0, 120.0)]
    {
        let [sharp_at, edge_at] = [focus, distance].map(|inches: f64| 25.4 * inches);
        let on_film =
            millimetres * millimetres / (aperture * (sharp_at - millimetres)) * (edge_at - sharp_at).abs() / edge_at;
        let expected = on_film / FILM * f64::from(2 * SIDE);
        let measured = blur_of_an_edge(millimetres, aperture, focus, distance);
        assert!(expected > 20.0 && (measured / expected - 1.0).abs() < 0.07, "{measured} pixels, and not {expected}");
    }
    assert!(blur_of_an_edge(85.0, 1.4, 24.0, 24.0) < 2.5);
}

#[test]
fn a_coloured_part_appears_in_the_brass_beside_it() {
    let mut screen = screen(SIDE);
    let lens = lens(SIDE, 25.0, 9.0);
    let mut redness = |quality, tint: Colour| {
        let plate = solid(Form::block([-3.0, 3.0], [-0.2, 0.0], [-3.0, 3.0]).of(Metal::Brass));
        let block = solid(Form::block([-1.0, 1.0], [0.0, 1.5], [-1.0, 0.0]).of(Metal::Steel));
        let picture = screen.draw(&[drawing(lens, vec![(plate, None), (block, Some(tint))])], quality, 16).unwrap();
        // A patch of the plate, where the block's face would be mirrored.
        let corner = lens.project(DVec3::new(-0.4, 0.0, 0.7)).unwrap().as_uvec2();
        let patch = image::imageops::crop_imm(&picture, corner.x, corner.y, 18, 7).to_image();
        mean(&patch, 0) - mean(&patch, 1)
    };
    let mut change = |quality| redness(quality, [255, 30, 30]) - redness(quality, [30, 255, 30]);
    assert!(change(Quality::Photo) > 60.0, "{}", change(Quality::Photo));
    assert_eq!(change(Quality::Draft), 0.0, "the patch is not the block itself");
}

#[test]
fn a_thin_rod_is_unbroken_and_covers_as_much_as_it_does_at_four_times_the_size() {
    const DISTANCE: f64 = 80.0;
    let rod = Form::rod((-7.0, -15.0, 0.0), (6.0, 15.0, 0.0), 0.07).of(Metal::Steel);
    let bar =
        Form::block([-0.06, 0.06], [-15.0, 15.0], [-0.1, 0.1]).of(Metal::Steel).moved(DAffine3::from_rotation_z(0.05));
    let mut screens = [SIDE, 4 * SIDE].map(screen);
    for (piece, quality) in [rod, bar].iter().flat_map(|piece| Quality::ALL.map(|quality| (piece, quality))) {
        let mut rows = |times: u32| {
            let lens = lens(times * SIDE, 0.0, DISTANCE);
            let pixel = PixelSize::of(lens.focal_length() / DISTANCE, DVec3::ONE);
            let pieces = std::slice::from_ref(piece);
            // The larger is drawn by its faces, as any part is.
            let mesh =
                if times == 1 { Mesher::with_ribbons(pieces, Detail::Plain, pixel) } else { solid(piece.clone()) };
            let picture =
                screens[usize::from(times > 1)].draw(&[drawing(lens, vec![(mesh, None)])], quality, 32).unwrap();
            let row = |y: u32| (0..picture.width()).map(|x| opacity(&picture, x, y)).sum::<f64>();
            (0..picture.height()).map(row).collect::<Vec<_>>()
        };
        let small = rows(1);
        let covered = small.iter().sum::<f64>();
        let at_four_times = rows(4).iter().sum::<f64>() / 16.0;
        assert!((covered / at_four_times - 1.0).abs() < 0.05, "{quality:?}: {covered} against {at_four_times}");
        let middle = &small[18..78];
        let usual = middle.iter().sum::<f64>() / middle.len() as f64;
        assert!(usual < 0.5 && middle.iter().all(|row| (row / usual - 1.0).abs() < 0.35), "{quality:?}: {middle:?}");
    }
}

#[test]
fn a_spotlight_dims_what_it_is_not_on_and_exposure_is_in_stops() {
    let mut screen = screen(SIDE);
    let plain = drawing(lens(SIDE, 20.0, 5.0), vec![(ball(Metal::Paint), None)]);
    let spotlit = |x: f64| Drawing { spotlights: vec![(DVec3::X * x - 1.0, DVec3::X * x + 1.0)], ..plain.clone() };
    let exposed = |drawing: Drawing, exposure: f64| Drawing {
        lens: Lens { optics: Optics { exposure, ..Optics::default() }, ..plain.lens },
        ..drawing
    };
    for quality in Quality::ALL {
        let mut brightness = |drawing| mean(&screen.draw(&[drawing], quality, 4).unwrap(), 1);
        let usual = brightness(plain.clone());
        assert!(brightness(spotlit(0.0)) > usual && brightness(spotlit(9.0)) < 0.5 * usual, "{quality:?}");
        // Outside the pool it has a tenth of the light.
        assert!((brightness(exposed(spotlit(9.0), 10_f64.log2())) - usual).abs() < 3.0, "{quality:?}");
    }
}
