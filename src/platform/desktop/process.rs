//! Other programs.

use std::ffi::OsStr;
use std::fs::File;
use std::io::{self, Read, Seek, Write};
use std::process::{Child, Command, ExitStatus, Stdio};

use super::leftovers::{Leftover, Listed};

/// A program that is fed through its standard input. It is ended if it is dropped before it finishes.
pub struct Process {
    child: Child,
    /// Files, which never fill as a pipe would.
    output: [File; 2],
    _listed: Listed,
}

pub struct Finished {
    pub status: ExitStatus,
    pub output: Vec<u8>,
    pub errors: String,
}

impl Process {
    pub fn start(program: impl AsRef<OsStr>, arguments: impl IntoIterator<Item: AsRef<OsStr>>) -> io::Result<Self> {
        let output = [tempfile::tempfile()?, tempfile::tempfile()?];
        let mut command = Command::new(program);
        command.args(arguments).stdin(Stdio::piped()).stdout(output[0].try_clone()?).stderr(output[1].try_clone()?);
        // ffmpeg answers Ctrl-C even if it was to be ignored, so it is kept out of the terminal's hearing.
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);
        let (child, _listed) = Listed::new(|| command.spawn(), |child| Leftover::Process(child.id()))?;
        Ok(Self { child, output, _listed })
    }

    pub fn feed(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.child.stdin.as_mut().ok_or(io::ErrorKind::BrokenPipe)?.write_all(bytes)
    }

    /// Closes its input, and waits for it.
    pub fn finish(&mut self) -> io::Result<Finished> {
        let status = self.child.wait()?;
        let [output, errors] = self.output.each_mut().map(read_back);
        Ok(Finished { status, output, errors: String::from_utf8_lossy(&errors).into_owned() })
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        let _ = self.child.kill().and_then(|()| self.child.wait());
    }
}

fn read_back(file: &mut File) -> Vec<u8> {
    let mut bytes = Vec::new();
    let _ = file.rewind().and_then(|()| file.read_to_end(&mut bytes));
    bytes
}
