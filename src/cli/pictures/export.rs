//! `babbage export`

use std::ops::Range;
use std::path::PathBuf;

use crate::cli::shared::options::{JobFlags, range};
use crate::cli::shared::pictures::{duration, job_of, scene_or_deck, script};
use crate::cli::shared::terminal::{Done, tell, warn};
use crate::film::gltf::{self, LONGEST_SECONDS};
use crate::film::output::frame_rate::FrameRate;
use crate::film::rehearsing::script::{Script, StagedRun};
use crate::film::written::moments::Moment;
use crate::film::written::scene::Shot;
use crate::input::{AssetKind, Problem, Problems, Source, nearest};
use crate::platform::AtomicFile;
use crate::view::light::daylight::Daylight;
use crate::view::light::environment::radiance_file;
use crate::view::viewpoints::Cages;

/// How far a deck is run to find its end.
const MOST_TICKS: u64 = 10_000_000;

#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  babbage export carry -o carry.glb\n  babbage export product -o mill.glb --machine small --isolate mill --cut 0..6\n  babbage export my-deck.ae -o start.glb --ticks 0..500"
)]
pub struct Arguments {
    /// A scene or a deck: a file or a built-in name
    #[arg(value_name = "SCENE|DECK")]
    name: PathBuf,
    #[arg(short, long, value_name = "F.glb")]
    output: PathBuf,
    /// Keep only these assemblies or parts, such as mill, carriage or V3
    #[arg(long, value_name = "NAME")]
    isolate: Vec<String>,
    /// Keep only cages A to B, both included
    #[arg(long, value_name = "A..B", value_parser = cages)]
    cut: Option<Cages>,
    /// Of a deck's run, only from tick A to tick B
    #[arg(long, value_name = "A..B", value_parser = range)]
    ticks: Option<Range<u64>>,
    /// Fit the animation into this many seconds. Without it, a deck runs at the engine's own pace
    #[arg(long, value_name = "S", value_parser = duration)]
    duration: Option<f64>,
    /// Poses a second
    #[arg(long, value_name = "N", default_value = "24")]
    fps: FrameRate,
    /// Also write the room's light, as a Radiance picture for the renderer's sky
    #[arg(long, value_name = "F.hdr")]
    light: Option<PathBuf>,
    #[command(flatten)]
    job: JobFlags,
}

fn cages(text: &str) -> Result<Cages, &'static str> {
    let ends = text.split_once("..").and_then(|(first, last)| Some((first.parse().ok()?, last.parse().ok()?)));
    ends.filter(|(first, last)| first <= last && *last <= 1000)
        .ok_or("write the lowest cage and the highest, such as 0..5")
}

pub fn run(arguments: Arguments) -> Done {
    if !arguments.output.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("glb")) {
        return Err(Problem::usage("a model is saved as binary glTF").hint("end the name with .glb").into());
    }
    if arguments
        .light
        .as_ref()
        .is_some_and(|path| !path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("hdr")))
    {
        return Err(Problem::usage("the light is saved as a Radiance picture").hint("end the name with .hdr").into());
    }
    let file = AtomicFile::new(&arguments.output)?;
    let light = arguments.light.as_deref().map(AtomicFile::new).transpose()?;
    let mut script = match scene_or_deck(&arguments.name, &arguments.job.cards)? {
        (AssetKind::Decks, deck) => of_deck(deck, &arguments)?,
        _ if arguments.ticks.is_some() => {
            return Err(Problem::usage("--ticks is for a deck")
                .hint("a scene's shots say which ticks they show")
                .into());
        }
        (kind, scene) => script(kind, scene, &arguments.job)?,
    };
    warn(&script.warnings);
    check_names(&script.runs, &arguments.isolate)?;
    for timed in &mut script.shots {
        // A model is silent.
        timed.voice = None;
        timed.shot.cut = arguments.cut.or(timed.shot.cut);
        if !arguments.isolate.is_empty() {
            timed.shot.isolate.clone_from(&arguments.isolate);
        }
    }
    arguments.duration.map_or(Ok(()), |seconds| script.stretch_to(seconds))?;
    let bytes = gltf::export(&mut script, arguments.fps)?;
    file.write(&bytes)?;
    if let Some(light) = light {
        light.write(&radiance_file(|direction| Daylight::Room.radiance(direction)))?;
    }
    tell(format!(
        "wrote {:.1} seconds to {}, in {:.1} MB",
        script.seconds(),
        arguments.output.display(),
        bytes.len() as f64 / 1e6
    ));
    Ok(())
}

fn check_names(runs: &[StagedRun], names: &[String]) -> Result<(), Problem> {
    let unknown = names.iter().find(|name| runs.iter().all(|run| run.stage.names().part_or_assembly(name).is_empty()));
    unknown.map_or(Ok(()), |name| {
        Err(Problem::usage(format!("there is no assembly or part `{name}`"))
            .hint(nearest(name, runs[0].stage.names().all())))
    })
}

/// One shot of the run, which frames what is kept.
fn of_deck(deck: Source, arguments: &Arguments) -> Result<Script, Problems> {
    let source = Source::new(&deck.name, "");
    let mut run = StagedRun::new(job_of(deck, &arguments.job)?)?;
    check_names(std::slice::from_ref(&run), &arguments.isolate)?;
    let Range { start, end } = arguments.ticks.clone().unwrap_or(0..u64::MAX);
    let at_own_pace = (LONGEST_SECONDS / run.stage.plan.seconds(1)) as u64;
    let last =
        if arguments.duration.is_some() { MOST_TICKS } else { MOST_TICKS.min(start.saturating_add(at_own_pace)) };
    run.timeline.seek(end.min(last + 1));
    let reached = run.timeline.tick();
    if reached > last {
        let shorter = format!("export part of it with --ticks 0..{}", at_own_pace / 4);
        return Err(match last {
            MOST_TICKS => Problem::new("the run passes the limit of ten million ticks for a model").hint(shorter),
            _ => Problem::new(format!(
                "the run lasts more than {LONGEST_SECONDS} seconds, which is the limit for a model"
            ))
            .hint(format!("{shorter}, or speed it up with --duration 60")),
        }
        .into());
    }
    if start > 0 && start >= reached {
        return Err(Problem::usage(format!("the run ends at tick {reached}")).into());
    }
    let shot = Shot {
        seconds: Some(run.stage.plan.seconds(reached - start).clamp(0.1, LONGEST_SECONDS)),
        view: arguments.isolate.first().filter(|name| run.stage.viewpoint(name, arguments.cut).is_some()).cloned(),
        frame: arguments.isolate.clone(),
        cages: arguments.cut.filter(|_| !arguments.isolate.is_empty()),
        from: vec![Moment::Start, Moment::Ticks(start)],
        to: vec![Moment::Ticks(reached - start)],
        ..Shot::default()
    };
    Script::rehearse(run, vec![shot], &source)
}
