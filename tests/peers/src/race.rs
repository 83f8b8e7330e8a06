//! Times contenders in turns and keeps each one's best round, so that a busy machine slows all of
//! them alike and spoils none.

use std::hint::black_box;
use std::time::{Duration, Instant};

const ROUNDS: usize = 60;
const ROUND_LENGTH: Duration = Duration::from_micros(500);

/// One way of doing a job.
pub struct Contender<'a> {
    name: &'static str,
    repeat: Box<dyn FnMut(u32) + 'a>,
}

/// The time includes dropping what `work` returns.
pub fn contender<'a, T>(name: &'static str, mut work: impl FnMut() -> T + 'a) -> Contender<'a> {
    let repeat = move |times| (0..times).for_each(|_| drop(black_box(work())));
    Contender { name, repeat: Box::new(repeat) }
}

struct Figure {
    name: &'static str,
    times: u32,
    nanos: f64,
    allocations: u64,
}

impl Contender<'_> {
    fn time(&mut self, times: u32) -> Duration {
        let start = Instant::now();
        // Counting would slow most whoever allocates most.
        allocation_counter::opt_out(|| (self.repeat)(times));
        start.elapsed()
    }

    fn warm_up(&mut self) -> Figure {
        let allocations = allocation_counter::measure(|| (self.repeat)(1)).count_total;
        let mut times = 1;
        while self.time(times).min(self.time(times)) < ROUND_LENGTH {
            times *= 2;
        }
        Figure { name: self.name, times, nanos: f64::INFINITY, allocations }
    }
}

pub fn print_header() {
    println!(
        "| Work | Ours | Allocations | Fastest peer | Its time | Allocations | Speed ratio | Target |"
    );
    println!("|---|--:|--:|---|--:|--:|--:|---|");
}

/// Prints how many times as fast `ours` is as the fastest of `peers`.
pub fn race<'a>(
    title: &str,
    target: f64,
    ours: Contender<'a>,
    peers: impl IntoIterator<Item = Contender<'a>>,
) {
    if !std::env::args().skip(1).all(|word| title.contains(&word)) {
        return;
    }
    let mut contenders: Vec<_> = [ours].into_iter().chain(peers).collect();
    let mut figures: Vec<_> = contenders.iter_mut().map(Contender::warm_up).collect();
    for _ in 0..ROUNDS {
        for (contender, figure) in contenders.iter_mut().zip(&mut figures) {
            let nanos = contender.time(figure.times).as_secs_f64() * 1e9 / f64::from(figure.times);
            figure.nanos = figure.nanos.min(nanos);
        }
    }
    let ours = &figures[0];
    let peer = figures[1..].iter().min_by(|a, b| a.nanos.total_cmp(&b.nanos)).expect("a peer");
    let ratio = peer.nanos / ours.nanos;
    println!(
        "| {title} | {} | {} | {} | {} | {} | {ratio:.2} | {target}: {} |",
        duration(ours.nanos),
        ours.allocations,
        peer.name,
        duration(peer.nanos),
        peer.allocations,
        if ratio >= target { "met" } else { "missed" },
    );
}

fn duration(nanos: f64) -> String {
    match nanos {
        ..1e3 => format!("{nanos:.1} ns"),
        ..1e6 => format!("{:.2} µs", nanos / 1e3),
        _ => format!("{:.2} ms", nanos / 1e6),
    }
}
