//! Cargo does not see that the embedded folders are inputs, so it is told.

fn main() {
    for folder in ["assets/decks", "assets/library", "assets/plans", "assets/thumbnails", "scenes"] {
        println!("cargo::rerun-if-changed={folder}");
    }
}
