//! Runs one process and reads what it cost.

use std::ffi::{OsStr, OsString};
use std::fs::{self, File};
use std::io;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::path::Path;
use std::process::{Command, ExitStatus, Stdio};
use std::time::Instant;

use crate::Result;
use crate::suite::{root, scratch};

/// A command line that can be run many times.
#[derive(Clone)]
pub struct Job {
    words: Vec<OsString>,
    environment: Vec<(&'static str, &'static str)>,
    expected: Option<(&'static str, f64)>,
    cpu_limit: u64,
}

impl Job {
    pub fn new(program: impl AsRef<OsStr>) -> Self {
        Self { words: vec![program.as_ref().into()], environment: Vec::new(), expected: None, cpu_limit: 60 }
    }

    pub fn arg(mut self, word: impl AsRef<OsStr>) -> Self {
        self.words.push(word.as_ref().into());
        self
    }

    pub fn args(self, words: impl IntoIterator<Item = impl AsRef<OsStr>>) -> Self {
        words.into_iter().fold(self, Self::arg)
    }

    pub fn env(mut self, name: &'static str, value: &'static str) -> Self {
        self.environment.push((name, value));
        self
    }

    /// Makes it a failure not to print `name=value`.
    pub fn expecting(self, name: &'static str, value: f64) -> Self {
        Self { expected: Some((name, value)), ..self }
    }

    /// The CPU seconds after which the process is killed, so that a quadratic cannot stall the suite.
    pub fn cpu_limit(self, cpu_limit: u64) -> Self {
        Self { cpu_limit, ..self }
    }

    pub fn run(&self) -> Result<Run> {
        let (out, err) = (scratch().join("stdout"), scratch().join("stderr"));
        let mut command = Command::new(&self.words[0]);
        command.args(&self.words[1..]).envs(self.environment.iter().copied()).current_dir(root());
        command.stdin(Stdio::null()).stdout(File::create(&out)?).stderr(File::create(&err)?);
        let limit = libc::rlimit { rlim_cur: self.cpu_limit, rlim_max: self.cpu_limit + 1 };
        // SAFETY: `setrlimit` is a plain system call, which is allowed between fork and exec.
        unsafe {
            command.pre_exec(move || match libc::setrlimit(libc::RLIMIT_CPU, &limit) {
                0 => Ok(()),
                _ => Err(io::Error::last_os_error()),
            });
        }

        let start = Instant::now();
        let (status, usage) = wait(command.spawn()?.id())?;
        let wall = start.elapsed().as_secs_f64();
        if status.signal() == Some(libc::SIGXCPU) {
            return Err(format!("stopped after {} s of CPU", self.cpu_limit).into());
        }
        if !status.success() {
            let errors = fs::read_to_string(err)?;
            let line = errors.lines().find(|line| line.starts_with("error")).or(errors.trim().lines().next());
            return Err(format!("{status}: {}", line.unwrap_or("no message")).into());
        }
        let seconds = |time: libc::timeval| time.tv_sec as f64 + time.tv_usec as f64 * 1e-6;
        let cpu = seconds(usage.ru_utime) + seconds(usage.ru_stime);
        let run = Run { cpu, wall, peak: usage.ru_maxrss as f64 * 1024.0, output: fs::read_to_string(out)? };
        match self.expected {
            Some((name, value)) if run.figure(name) != Some(value) => {
                Err(format!("wrong answer: expected {name}={value} in {:?}", run.output).into())
            }
            _ => Ok(run),
        }
    }

    /// The command line, without this checkout's location.
    pub fn describe(&self) -> String {
        let words = self.words.iter().map(Path::new).map(|word| word.strip_prefix(root()).unwrap_or(word));
        words.map(|word| word.display().to_string()).collect::<Vec<_>>().join(" ")
    }
}

/// `Child::wait` does not give the resources used.
fn wait(id: u32) -> io::Result<(ExitStatus, libc::rusage)> {
    let mut status = 0;
    // SAFETY: `rusage` is all integers, so zero is a valid value.
    let mut usage = unsafe { std::mem::zeroed() };
    // SAFETY: both pointers are valid for writing.
    match unsafe { libc::wait4(id as libc::pid_t, &mut status, 0, &mut usage) } {
        -1 => Err(io::Error::last_os_error()),
        _ => Ok((ExitStatus::from_raw(status), usage)),
    }
}

/// A process that ended well.
pub struct Run {
    /// User and system seconds, with those of its children.
    pub cpu: f64,
    pub wall: f64,
    /// The most bytes resident.
    pub peak: f64,
    pub output: String,
}

impl Run {
    /// What it printed as `name=value`.
    pub fn figure(&self, name: &str) -> Option<f64> {
        self.output.split_whitespace().find_map(|word| word.strip_prefix(name)?.strip_prefix('=')?.parse().ok())
    }
}
