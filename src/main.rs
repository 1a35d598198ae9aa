#[cfg(not(target_family = "wasm"))]
fn main() -> std::process::ExitCode {
    babbage::command_line()
}

#[cfg(target_family = "wasm")]
fn main() {
    babbage::open_page();
}
