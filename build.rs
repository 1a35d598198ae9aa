//! Cargo does not see that the embedded folders are inputs, so it is told.

fn main() {
    for folder in ["decks", "library", "plans", "routes", "thumbnails"] {
        println!("cargo::rerun-if-changed=assets/{folder}");
    }
    println!("cargo::rerun-if-changed=scenes");
}
