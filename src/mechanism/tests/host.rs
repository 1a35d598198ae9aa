//! The plugin, as a host app sees it.

use bevy::prelude::*;

use super::Bench;
use crate::CarriageKind::Anticipating;
use crate::{
    BellRang, Deck, DeckOptions, EnginePart, Machine, MechanismControl, MechanismPlugin, MechanismSystems, Plotted,
};

fn host(figures: usize, cards: &str) -> App {
    let machine = Machine::new(&Bench::new(Anticipating, figures).0).unwrap();
    let deck = Deck::parse("test", cards, machine.size(), &DeckOptions::default()).unwrap();
    let mut app = App::new();
    app.add_plugins(MechanismPlugin::new(machine, deck).ticks_an_update(500).with_poses());
    app
}

fn pose(app: &mut App, part: &str) -> Transform {
    let mut parts = app.world_mut().query_filtered::<(&Name, &Transform), With<EnginePart>>();
    *parts.iter(app.world()).find(|(name, _)| name.as_str() == part).unwrap().1
}

#[test]
fn a_wheel_is_posed_at_its_figure_unless_the_host_has_paused() {
    let mut app = host(4, "N1 70");
    let before = pose(&mut app, "wheel of V1, cage 1");
    assert!((before.translation.y - pose(&mut app, "wheel of V1, cage 0").translation.y - 2.3 * 0.0254).abs() < 1e-6);
    app.world_mut().resource_mut::<MechanismControl>().paused = true;
    app.update();
    assert_eq!(pose(&mut app, "wheel of V1, cage 1"), before);
    app.world_mut().resource_mut::<MechanismControl>().paused = false;
    app.update();
    let turned = pose(&mut app, "wheel of V1, cage 1").rotation.angle_between(before.rotation).to_degrees();
    assert!((turned - 7.0 * 12.0).abs() < 0.01, "{turned}");
}

#[test]
fn a_system_after_the_set_hears_the_bell_and_the_plotter_in_the_same_update() {
    #[derive(Resource, Default)]
    struct Heard(usize, Vec<Plotted>);

    let mut app = host(26, &format!("D-\nN1 5{}\nL1\nDX\nD+\nB\nDC red\nB", "0".repeat(24)));
    let listen = |mut heard: ResMut<Heard>, mut bell: MessageReader<BellRang>, mut plotter: MessageReader<Plotted>| {
        *heard = Heard(bell.read().count(), plotter.read().cloned().collect());
    };
    app.init_resource::<Heard>().add_systems(Update, listen.after(MechanismSystems)).update();
    let Heard(rings, plotted) = app.world().resource();
    assert_eq!(
        (*rings, &plotted[..]),
        (2, &[Plotted::Line { from: [0.0; 2], to: [0.5, 0.0] }, Plotted::NewInk("red".into())][..])
    );
}
