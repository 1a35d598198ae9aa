//! `babbage-bindgen WASM FOLDER LEVEL` writes babbage.js, babbage.wasm.gz at a level of compression from 1 to 12,
//! and the whole fonts.

use std::path::PathBuf;

use libdeflater::{CompressionLvl, Compressor};
use wasm_bindgen_cli_support::Bindgen;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let [_, wasm, folder, level] = &std::env::args_os().map(PathBuf::from).collect::<Vec<_>>()[..] else {
        return Err("give the wasm file, a folder for what is made of it, and a level of compression".into());
    };
    let mut bindgen = Bindgen::new();
    bindgen.input_path(wasm).web(true)?.typescript(false).remove_name_section(true).remove_producers_section(true);
    bindgen.generate(folder)?;

    let fonts = folder.join("fonts/whole");
    std::fs::create_dir_all(&fonts)?;
    std::fs::write(fonts.join("sans.ttf"), dejavu::sans::regular())?;
    std::fs::write(fonts.join("serif.ttf"), dejavu::serif::regular())?;
    std::fs::write(fonts.join("mono.ttf"), dejavu::sans_mono::regular())?;

    // It is packed here and unpacked in the page, since many hosts do not compress wasm.
    let plain = folder.join("babbage_bg.wasm");
    let level = CompressionLvl::new(level.to_string_lossy().parse()?).map_err(|_| "the level is from 1 to 12")?;
    let mut compressor = Compressor::new(level);
    let program = std::fs::read(&plain)?;
    let mut packed = vec![0; compressor.gzip_compress_bound(program.len())];
    let length = compressor.gzip_compress(&program, &mut packed)?;
    std::fs::write(folder.join("babbage.wasm.gz"), &packed[..length])?;
    Ok(std::fs::remove_file(plain)?)
}
