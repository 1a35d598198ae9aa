//! `babbage sheet`

use std::path::PathBuf;

use crate::cli::shared::options::JobFlags;
use crate::cli::shared::pictures::{PictureFlags, check_is_png, scene_or_deck, script};
use crate::cli::shared::terminal::{Done, warn};
use crate::film::output::contact_sheet::SheetLayout;
use crate::film::output::frame_rate::FrameRate;
use crate::film::output::picture_file::save_png;
use crate::platform::AtomicFile;
use crate::view::rendering::gpu::Gpu;

#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  babbage sheet tour -o tour.png\n  babbage sheet carry -o carry.png --each 4 --no-text",
    mut_arg("size", |size| size.default_value("480x270").help("Width and height of each picture, in pixels"))
)]
pub struct Arguments {
    /// A scene or a deck: a file or a built-in name
    #[arg(value_name = "SCENE|DECK")]
    name: PathBuf,
    #[arg(short, long, value_name = "F.png")]
    output: PathBuf,
    /// Pictures in a row, up to 32
    #[arg(long, value_name = "N", default_value_t = 4, value_parser = clap::value_parser!(u32).range(1..=32))]
    across: u32,
    /// Pictures of each shot, up to 32
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u32).range(1..=32))]
    each: u32,
    #[command(flatten)]
    picture: PictureFlags,
    #[command(flatten)]
    job: JobFlags,
}

pub fn run(arguments: Arguments) -> Done {
    check_is_png(&arguments.output, "a sheet")?;
    arguments.picture.check()?;
    let (kind, source) = scene_or_deck(&arguments.name, &arguments.job.cards)?;
    let mut script = script(kind, source, &arguments.job)?;
    warn(&script.warnings);
    let layout = SheetLayout { columns: arguments.across, each: arguments.each };
    layout.size(&script, arguments.picture.size)?;
    let file = AtomicFile::new(&arguments.output)?;
    let gpu = Gpu::open()?;
    let format = arguments.picture.format(FrameRate::whole(30), &gpu);
    let sheet = layout.draw(&mut script, &gpu, format)?;
    Ok(save_png(file, &sheet, format.is_transparent(), None)?)
}
