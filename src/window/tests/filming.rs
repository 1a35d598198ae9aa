//! The Film panel, and saving what the engine has made.

use super::*;
use crate::film::picture::frames::FrameFormat;
use crate::journal::documents::table::TableFormat;
use crate::window::filming::offscreen_jobs::OffscreenJobs;
use crate::window::filming::recording::BackgroundRecording;
use crate::window::filming::scene_draft::SceneDraft;
use crate::window::filming::screenshot::ScreenshotForm;
use crate::window::modes::screening::{Playhead, Screening};
use crate::window::ui::notice::Notice;

const SCENE: &str = r#"// Mine
(version: 2, title: "Kept", engine: (machine: "small", deck: "mine.ae"), shots: [
    // The opening
    (seconds: 1, view: "mill", zoom: 2, camera: Orbit(5), caption: "One"),
    (moving: 1, to: [End], readouts: ["V1"], caption: "Two"), // The close
])
"#;

fn editing() -> (Window, tempfile::TempDir) {
    let folder = tempfile::tempdir().unwrap();
    let mut window = Window::on("carry");
    std::fs::write(folder.path().join("mine.ae"), "N1 5\nL1\nP").unwrap();
    std::fs::write(folder.path().join("mine.ron"), SCENE).unwrap();
    window.workshop("Film").send(Intent::Open(folder.path().join("mine.ron")));
    (window, folder)
}

impl Window {
    fn captions(&mut self) -> Vec<String> {
        self.get::<Screening>().shots.iter().map(|timed| timed.caption.text()).collect()
    }

    fn click_nth(&mut self, label: &str, index: usize) -> &mut Self {
        self.0.get_all_by_label(label).nth(index).unwrap().click();
        self.settle()
    }
}

#[test]
fn views_become_a_scene_that_reads_back() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("mine.ron");
    let mut window = Window::on("carry");
    window
        .workshop("Film")
        .click("Add this view as a shot")
        .press(Key::Num6)
        .press(Key::End)
        .click("Add this view as a shot");
    window.send(FileChosen(DialogPurpose::SaveScene, path.clone()));
    let script = Script::read(&Source::read(&path).unwrap(), Ok).unwrap();
    assert_eq!((script.shots[1].shot.view.as_deref(), script.shots[1].engines[0].start.tick), (Some("carriage"), 245));
    assert_eq!(window.click("Preview").mode(), Mode::Screening);
}

#[test]
fn a_faulty_caption_is_named_by_its_shot_before_anything_is_recorded() {
    let mut window = Window::on("carry");
    window.workshop("Film").click("Add this view as a shot").click("Add this view as a shot");
    window.type_into(Widget::TextInput, 1, "{V1").click("Record…");
    assert!(window.says("shot 2: a `{` is never closed") && !window.get::<OpenDialog>().is_open());
    window.click("Dismiss").type_into(Widget::TextInput, 1, "{V1}").click("Record…");
    assert!(window.get::<OpenDialog>().is_open());
}

#[test]
fn a_saved_scene_is_reordered_aimed_and_undone_and_keeps_all_else() {
    let (mut window, folder) = editing();
    let saved = |window: &mut Window| {
        window.click("Save").click("Dismiss");
        std::fs::read_to_string(folder.path().join("mine.ron")).unwrap()
    };
    assert_eq!(window.captions(), ["One", "Two"]);
    assert_eq!(saved(&mut window), SCENE);
    assert_eq!(window.click("Shot 2 earlier").captions(), ["Two", "One"]);
    assert_eq!(window.click("Undo").captions(), ["One", "Two"]);
    assert_eq!(window.click("Redo").click_nth("×", 2).captions(), ["Two"]);
    window.command(Key::Z).command(Key::Z).press(Key::Num6).click_nth("Aim this shot here", 0);
    let aimed = SCENE.replace(r#"view: "mill", zoom: 2, "#, "").replace(r#""One""#, r#""One", view: "carriage""#);
    assert_eq!(saved(&mut window), aimed);

    window.type_into(Widget::TextInput, 1, "T");
    window.0.event(egui::Event::Text("hree".into()));
    assert_eq!(window.settle().captions(), ["One", "Three"]);
    assert_eq!(window.click("Undo").captions(), ["One", "Two"]);

    std::fs::create_dir(folder.path().join("other")).unwrap();
    window.send(FileChosen(DialogPurpose::SaveScene, folder.path().join("other/moved.ron")));
    let moved = std::fs::read_to_string(folder.path().join("other/moved.ron")).unwrap();
    assert_eq!(moved, aimed.replace("mine.ae", "../mine.ae"));
}

#[test]
fn a_scene_is_scrubbed_beside_its_panel_and_each_shot_is_given_its_picture() {
    let (mut window, _folder) = editing();
    let mut ordered = Vec::new();
    while let Some(order) = window.settle().get::<OffscreenJobs>().pop_front() {
        ordered.push(order.frame.drawings[0].lens.eye);
    }
    assert!(ordered.len() == 2 && ordered[0] != ordered[1]);
    assert!(
        window.click("Shot 1 later").get::<OffscreenJobs>().len() <= 1,
        "only a shot whose ticks have changed is drawn again"
    );

    assert_eq!(window.click("Undo").click("See shot 1").mode(), Mode::Screening);
    assert_eq!(window.get::<Playhead>().seconds, 0.5);
    window.0.get_by_label_contains("0.5 of ").click();
    let middle = window.get::<PictureResponse>().rect.center();
    window.0.drag_at(middle);
    window.0.hover_at(middle + egui::vec2(60.0, 0.0));
    window.0.drop_at(middle + egui::vec2(60.0, 0.0));
    let taken = window.settle().get::<Playhead>().camera.0.unwrap();
    assert_eq!(window.click_nth("Aim this shot here", 1).get::<SceneDraft>().shots()[1].eye, Some(taken.rounded()));
    assert!(window.send(Intent::NewScene).has("Your scene is not saved"));
    assert_eq!(window.click("Discard mine").mode(), Mode::Exploring);
}

#[test]
fn a_view_of_another_engine_brings_that_engine_into_the_scene() {
    let (mut window, _folder) = editing();
    window.press(Key::End).click("Add this view as a shot").click("Add this view as a shot");
    let script = window.get::<Screening>();
    let decks = script.shots.iter().map(|timed| script.runs[timed.engines[0].run].timeline.engine().deck().name());
    assert_eq!((decks.skip(2).collect::<Vec<_>>(), script.runs.len()), (vec!["carry"; 2], 2));
}

#[test]
fn a_recording_that_fails_comes_back_as_its_problem() {
    let (mut window, folder) = editing();
    window
        .0
        .state_mut()
        .world_mut()
        .write_message(FileChosen(DialogPurpose::Record, folder.path().join("no/film.gif")));
    window.settle();
    while window.0.state().world().contains_resource::<BackgroundRecording>() {
        window.0.step();
    }
    let problems = window.get::<Notice>().news.clone().unwrap().unwrap_err();
    assert!(problems.0[0].cause().ends_with("its folder does not exist"));
    assert_eq!(problems.0[0].advice(), Some("make the folder first"));
}

#[test]
fn a_screenshot_is_drawn_at_its_own_size_and_the_screen_keeps_its_picture() {
    let mut window = Window::on("carry");
    let before = window.workshop("Film").get::<CurrentFrame>().drawings.clone();
    window.get::<ScreenshotForm>().size = Some([1000, 4000]);
    let order = window
        .send(FileChosen(DialogPurpose::Screenshot, "tall.png".into()))
        .get::<OffscreenJobs>()
        .pop_front()
        .unwrap();
    assert_eq!(
        (order.format.size, order.frame.drawings[0].lens.viewport.size.into()),
        ([1000, 4000], (1000.0, 4000.0))
    );
    assert!(window.get::<CurrentFrame>().drawings == before);
}

#[test]
fn the_table_the_paper_and_the_plot_are_saved() {
    let folder = tempfile::tempdir().unwrap();
    let mut window = Window::on("product");
    window
        .workshop("Edit")
        .type_into(Widget::MultilineTextInput, 0, "N1 6\nN2 7\n*\nL1\nL2\nS3\nP\nDX\nDY\nD+")
        .click("Mount")
        .finish();
    let wanted = [
        (DialogPurpose::SaveTable(TableFormat::Csv), "¹V1 × ¹V2"),
        (DialogPurpose::SavePaper, "42\n"),
        (DialogPurpose::SavePlot, "<polyline"),
    ];
    for (purpose, words) in wanted {
        window.send(FileChosen(purpose, folder.path().join("saved")));
        assert!(std::fs::read_to_string(folder.path().join("saved")).unwrap().contains(words), "{purpose:?}");
    }
}

#[test]
fn a_click_can_focus_on_a_part_and_a_shot_of_that_view_keeps_the_focus() {
    let mut window = Window::on_link("#deck=carry&machine=small&view=V1&follow=0", [1280.0, 900.0]);
    window.workshop("Film").click("Look at").click("Focus on what is clicked");
    let lens = |window: &mut Window| window.get::<CurrentFrame>().drawings[0].lens;
    let before = lens(&mut window);
    let stage = &window.get::<CurrentRun>().stage;
    let wheel = stage.middle(stage.named("wheel of V1", 2).unwrap().0.body, 2);
    let after = lens(window.click_at(before.project(wheel).unwrap()));
    assert!(before.blur_far_away() == 0.0 && after.blur_far_away() > 3.0 && window.get::<Selection>().is_none());
    assert!((1.0..2.5).contains(&(after.depth_of(wheel) - after.focus())), "{}", after.focus());

    window.click("Add this view as a shot");
    let mut script = Script::read(window.get::<SceneDraft>().source(), Ok).unwrap();
    let format = FrameFormat::new(after.viewport.size.as_uvec2().into(), 30, crate::view::Quality::Draft);
    let filmed = script.frame(0.0, format, None).drawings[0].lens;
    assert!(filmed.optics.aperture == after.optics.aperture && (filmed.focus() - after.focus()).abs() < 1.5);
}

#[test]
fn a_shot_is_given_a_lens_a_move_and_a_label_and_the_rest_of_its_text_is_kept() {
    let (mut window, _folder) = editing();
    window.click_nth("More", 0).click("Aperture, f/").click("Dolly, times as far").click("to rest");
    let lens = window.get::<CurrentFrame>().drawings[0].lens;
    window.click("Focus on a part").click_at(lens.subject.middle());
    window.0.get_by_label("Label a part").scroll_to_me();
    window.settle().click("Label a part").click_at(lens.subject.middle());
    let shot = window.get::<Screening>().shots[0].shot.clone();
    let label = &shot.labels[0];
    assert_eq!(shot.lens.focus, Some(format!("{}, cage {}", label.part, label.cage)));
    assert_eq!((shot.lens.aperture, shot.camera.orbit(), shot.camera.dolly()), (Some(2.8), 5.0, 0.7));
    assert!(window.overlaid().contains(&label.text));
    let text = window.get::<SceneDraft>().source().text.clone();
    assert!(text.contains("easing: Out") && text.contains("// The opening") && text.contains(r#"zoom: 2, "#), "{text}");
    assert_eq!(window.click("Undo").get::<SceneDraft>().shots()[0].labels, []);
    assert!(window.click("← All the shots").has("See shot 2"));
}

#[test]
fn a_guide_shapes_the_picture_and_the_film_is_recorded_so_between_its_points() {
    let (mut window, folder) = editing();
    let whole = window.get::<PictureResponse>().rect;
    let upright = window.click("9:16").get::<PictureResponse>().rect;
    assert!((upright.aspect_ratio() - 9.0 / 16.0).abs() < 0.01 && (upright.height() - whole.height()).abs() < 1.0);

    window.click("Size, quality and length").click("See shot 1").click("In here").click("draft");
    window.get::<Playhead>().seconds = 0.6;
    window.settle().click("Out here").get::<crate::window::filming::recording_form::RecordingForm>().size = [36, 64];
    let frames = folder.path().join("frames/");
    window.0.state_mut().world_mut().write_message(FileChosen(DialogPurpose::Record, frames.clone()));
    window.settle();
    while window.0.state().world().contains_resource::<BackgroundRecording>() {
        window.0.step();
    }
    let size = |frame: u32| image::image_dimensions(frames.join(format!("frame-{frame:05}.png"))).ok();
    assert_eq!([14, 15, 17, 18].map(size), [None, Some((36, 64)), Some((36, 64)), None]);

    window.click("← Back to the engine").click("Cards");
    assert!(window.get::<PictureResponse>().rect.aspect_ratio() > 1.0);
}
