//! Timing codecs against each other, and the tables that result.

use std::hint::black_box;
use std::time::Instant;

use crate::contestants::Contestant;
use crate::picture::Picture;

/// The best of this many passes counts. Each is over a whole class, as a branch predictor would
/// learn one small image by heart.
const PASSES: usize = 9;
const PARTS: usize = 32;

/// Pictures of one kind, and the QOI files to decode.
pub struct Class {
    pub name: String,
    pub pictures: Vec<Picture>,
    pub files: Vec<Vec<u8>>,
}

impl Class {
    pub fn new(name: &str, pictures: Vec<Picture>) -> Self {
        let encode = |picture: &Picture| qoi_codec::encode(picture.header, &picture.pixels).unwrap();
        Self { name: name.to_owned(), files: pictures.iter().map(encode).collect(), pictures }
    }

    fn megapixels(&self) -> f64 {
        self.pictures.iter().map(|picture| picture.header.pixel_count() as f64).sum::<f64>() / 1e6
    }
}

/// The time of each job in seconds, given each part's number in turn. The jobs take turns, so that
/// noise hits them alike, and each part counts with its best time, so that a pause spoils little.
pub fn best_times(jobs: &[impl Fn(usize)], parts: usize) -> Vec<f64> {
    let mut best = vec![vec![f64::INFINITY; parts]; jobs.len()];
    for _ in 0..PASSES {
        for (job, best) in jobs.iter().zip(&mut best) {
            for (part, best) in best.iter_mut().enumerate() {
                let start = Instant::now();
                job(part);
                *best = best.min(start.elapsed().as_secs_f64());
            }
        }
    }
    best.iter().map(|parts| parts.iter().sum()).collect()
}

/// Runs `code` on one part of `inputs`. Tiny images go together, as reading the clock takes time too.
fn job<'a, Input, Output>(
    inputs: &'a [Input],
    code: impl Fn(&Input) -> Output + 'a,
) -> Box<dyn Fn(usize) + 'a> {
    let parts: Vec<_> = inputs.chunks(inputs.len().div_ceil(PARTS)).collect();
    Box::new(move |part| {
        parts.get(part).into_iter().copied().flatten().for_each(|input| drop(black_box(code(input))))
    })
}

/// A row's name, and its speed on each class. There is none where its result was wrong.
struct Row<'a> {
    name: &'a str,
    is_peer: bool,
    speeds: Vec<f64>,
}

pub fn report(contestants: &[Contestant], classes: &[Class]) {
    let row = |name, is_peer| Row { name, is_peer, speeds: Vec::new() };
    let rows = || contestants.iter().map(|contestant| row(&contestant.name, contestant.is_peer())).collect();
    let (mut encoding, mut decoding): (Vec<_>, Vec<_>) = (rows(), rows());
    decoding.push(row("ours, statistics alone", false));

    for class in classes {
        let own_files: Vec<_> = contestants.iter().map(|contestant| own_files(contestant, class)).collect();
        let files = |number: usize| own_files[number].as_ref().unwrap_or(&class.files);
        let mut jobs = Vec::new();
        let mut is_right = Vec::new();
        for contestant in contestants {
            is_right.push(encodes_right(contestant, class));
            jobs.push(job(&class.pictures, &contestant.encode));
        }
        for (number, contestant) in contestants.iter().enumerate() {
            let mut pairs = files(number).iter().zip(&class.pictures);
            is_right.push(pairs.all(|(file, picture)| **(contestant.decode)(file) == picture.pixels));
            jobs.push(job(files(number), |file| (contestant.decode)(file)));
        }
        is_right.push(class.files.iter().all(|file| qoi_codec::statistics(file).is_ok()));
        jobs.push(job(&class.files, |file| qoi_codec::statistics(file)));

        let results = best_times(&jobs, PARTS).into_iter().zip(is_right);
        for (row, (seconds, is_right)) in encoding.iter_mut().chain(&mut decoding).zip(results) {
            assert!(is_right || !row.name.starts_with("ours"), "{} is wrong on {}", row.name, class.name);
            row.speeds.push(if is_right { class.megapixels() / seconds } else { f64::NAN });
        }
    }
    print_table("Encode, Mpx/s", classes, &encoding);
    print_table("Decode, Mpx/s", classes, &decoding);
}

fn own_files(contestant: &Contestant, class: &Class) -> Option<Vec<Vec<u8>>> {
    let encode = |picture| (contestant.encode)(picture).to_vec();
    (!contestant.writes_qoi).then(|| class.pictures.iter().map(encode).collect())
}

fn encodes_right(contestant: &Contestant, class: &Class) -> bool {
    class.pictures.iter().all(|picture| {
        let file = (contestant.encode)(picture);
        let is_right = if contestant.writes_qoi {
            qoi::decode_to_vec(&**file).is_ok_and(|(_, pixels)| pixels == picture.pixels)
        } else {
            **(contestant.decode)(&file) == picture.pixels
        };
        if !is_right {
            eprintln!("{} encodes {} wrongly", contestant.name, picture.name);
        }
        is_right
    })
}

fn print_table(title: &str, classes: &[Class], rows: &[Row<'_>]) {
    let best_peer = |class: usize| {
        rows.iter().filter(|row| row.is_peer).map(|row| row.speeds[class]).fold(f64::NAN, f64::max)
    };
    let geometric_mean =
        |values: &[f64]| (values.iter().map(|value| value.ln()).sum::<f64>() / values.len() as f64).exp();
    let names: String = classes.iter().map(|class| format!(" {:>10} |", class.name)).collect();
    println!("\n| {title:22} |{names} geometric mean | ratio | lowest ratio |");
    println!("|---|{}", "--:|".repeat(classes.len() + 3));
    for row in rows {
        let ratios: Vec<_> =
            row.speeds.iter().enumerate().map(|(class, speed)| speed / best_peer(class)).collect();
        let cell = |speed: &f64| if speed.is_nan() { "wrong".to_owned() } else { format!("{speed:.0}") };
        let speeds: String = row.speeds.iter().map(|speed| format!(" {:>10} |", cell(speed))).collect();
        let (mean, ratio) = (cell(&geometric_mean(&row.speeds)), geometric_mean(&ratios));
        let lowest = ratios.iter().copied().fold(f64::NAN, f64::min);
        println!("| {:22} |{speeds} {mean:>14} | {ratio:5.2} | {lowest:12.2} |", row.name);
    }
}
