//! The program, as its users run it. One test binary, because each costs a link against Bevy.

mod calculations;
mod command_line;
mod decks;
#[cfg(feature = "viewer")]
mod delivery;
#[cfg(feature = "viewer")]
mod export;
mod faults;
#[cfg(feature = "viewer")]
mod films;
mod holes;
mod layout;
mod library;
mod notation;
#[cfg(feature = "viewer")]
mod omissions;
mod programs;
mod released;
#[cfg(all(feature = "viewer", target_os = "linux"))]
mod safety;
mod source_tree;
mod tables;
#[cfg(feature = "viewer")]
mod voices;
#[cfg(all(feature = "viewer", target_os = "linux"))]
mod window;

use std::path::{Path, PathBuf};
use std::process::Command;

struct Ran {
    status: i32,
    out: String,
    err: String,
}

fn babbage(arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_babbage"));
    command.args(arguments).env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY");
    hear_interrupts(&mut command);
    command
}

/// A script's background job ignores SIGINT, and so would every child of the tests.
fn hear_interrupts(_command: &mut Command) {
    // SAFETY: `signal` may be called between fork and exec.
    #[cfg(unix)]
    unsafe {
        std::os::unix::process::CommandExt::pre_exec(_command, || {
            libc::signal(libc::SIGINT, libc::SIG_DFL);
            Ok(())
        });
    }
}

fn ran(command: Command, input: &str) -> Ran {
    let output = assert_cmd::Command::from_std(command).write_stdin(input).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Ran { status: output.status.code().unwrap(), out: text(output.stdout), err: text(output.stderr) }
}

/// Runs it with arguments that are split at spaces.
fn run(arguments: &str) -> Ran {
    run_in(Path::new("."), arguments, "")
}

fn run_in(folder: &Path, arguments: &str, input: &str) -> Ran {
    let mut command = babbage(&arguments.split(' ').collect::<Vec<_>>());
    command.current_dir(folder);
    ran(command, input)
}

impl Ran {
    #[track_caller]
    fn done(self) -> String {
        assert_eq!(self.status, 0, "{}", self.err);
        self.out
    }

    #[track_caller]
    fn fails(self, status: i32, saying: &str) -> String {
        assert!(self.status == status && self.err.contains(saying), "status {}: {}", self.status, self.err);
        self.out
    }

    fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.out).unwrap()
    }
}

/// A long sweep tries one of so many cases. That is all of them, unless `tools/test core` asks for a sample.
fn stride() -> usize {
    std::env::var("BABBAGE_STRIDE").map_or(1, |stride| stride.parse().expect("a whole number"))
}

fn files(folder: impl AsRef<Path>, ending: &str) -> Vec<PathBuf> {
    let all = folder.as_ref().read_dir().unwrap().map(|entry| entry.unwrap().path());
    let mut files: Vec<PathBuf> = all.filter(|path| path.to_string_lossy().ends_with(ending)).collect();
    files.sort();
    files
}

#[cfg(unix)]
fn signal(child: &std::process::Child, name: &str) {
    assert!(
        Command::new("sh").args(["-c", "kill -s $0 $1", name, &child.id().to_string()]).status().unwrap().success()
    );
}
