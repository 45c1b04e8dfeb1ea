//! A progress bar on standard error, if that is a terminal.

use std::io::{self, IsTerminal, Write};
use std::time::{Duration, Instant};

use actuarium::internal::format;

const WIDTH: usize = 20;
const INTERVAL: Duration = Duration::from_millis(200);
const CLEAR_LINE: &str = "\r\x1b[K";

#[derive(Default)]
pub struct Bar {
    started: Option<Instant>,
    drawn: Option<Instant>,
}

impl Bar {
    /// The `noun` is what it counts.
    pub fn show(&mut self, done: u32, all: u32, noun: &str) {
        let started = *self.started.get_or_insert_with(Instant::now);
        if self.drawn.unwrap_or(started).elapsed() < INTERVAL || !io::stderr().is_terminal() {
            return;
        }
        self.drawn = Some(Instant::now());
        let share = f64::from(done) / f64::from(all);
        let filled = "=".repeat((share * WIDTH as f64) as usize);
        let left = format::time_left(started.elapsed().as_secs_f64(), share);
        let so_far = format::out_of(done, all, noun);
        write!(io::stderr(), "{CLEAR_LINE}[{filled:WIDTH$}] {so_far}, {left}").ok();
    }
}

impl Drop for Bar {
    fn drop(&mut self) {
        if self.drawn.is_some() {
            write!(io::stderr(), "{CLEAR_LINE}").ok();
        }
    }
}
