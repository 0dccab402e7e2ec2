//! `image::open` through the plugin against `image`'s own QOI decoder, file reading included:
//! `cargo bench -p qoi-image-plugin --features image/qoi,rayon --bench open -- FOLDER`
//!
//! Each folder of PNGs within FOLDER is a class, and is read on one thread. With `rayon`, the
//! picture with the largest file is also tiled to 24 megapixels, to see what threads add.

use std::error::Error;
use std::fs::File;
use std::hint::black_box;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use image::{DynamicImage, ImageFormat, ImageReader, RgbImage};
use qoi_image_plugin::{QoiEncoder, SaveQoi};
use rayon::ThreadPool;

type Result<T> = std::result::Result<T, Box<dyn Error + Send + Sync>>;

const USAGE: &str = "usage: cargo bench -p qoi-image-plugin --features image/qoi --bench open -- FOLDER";
const ROUNDS: usize = 9;

fn main() -> Result<()> {
    // `cargo test --all-targets` runs this too, but without `--bench`.
    if std::env::args_os().all(|argument| argument != "--bench") {
        return Ok(());
    }
    let folder = std::env::args_os().skip(1).find(|argument| argument != "--bench");
    let folder = folder.filter(|_| ImageFormat::Qoi.reading_enabled()).ok_or(USAGE)?;
    // Cargo runs a benchmark in its package's folder, not where the command was typed.
    let folder = std::env::var_os("PWD").map_or_else(PathBuf::new, PathBuf::from).join(folder);
    let mut classes = Vec::new();
    for class in [vec![folder.clone()], entries(&folder, Path::is_dir)?].concat() {
        let pngs = entries(&class, |path| ImageFormat::from_path(path).ok() == Some(ImageFormat::Png))?;
        classes.extend((!pngs.is_empty()).then_some((class, pngs)));
    }
    let pngs = classes.iter().flat_map(|(_, pngs)| pngs);
    let largest = pngs.max_by_key(|png| png.metadata().map_or(0, |metadata| metadata.len()));
    let largest = largest.ok_or_else(|| format!("{} holds no PNG files", folder.display()))?;

    qoi_image_plugin::register();
    let scratch_folder = tempfile::tempdir()?;
    let scratch = scratch_folder.path().join("image.qoi");
    let one_thread = rayon::ThreadPoolBuilder::new().num_threads(1).build()?;
    one_thread.install(|| report_classes(&classes, &scratch))?;
    if cfg!(feature = "rayon") {
        report_threads(largest, &scratch, &one_thread)?;
    }
    Ok(())
}

fn entries(folder: &Path, wanted: impl Fn(&Path) -> bool) -> Result<Vec<PathBuf>> {
    let entries = folder.read_dir().map_err(|error| format!("{}: {error}", folder.display()))?;
    let mut paths = entries.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
    paths.retain(|path| wanted(path));
    paths.sort();
    Ok(paths)
}

/// The best time of each rival. They take turns, so that both meet the same machine.
fn race<T>(rivals: [&dyn Fn() -> Result<T>; 2]) -> Result<[f64; 2]> {
    let mut best = [Duration::MAX; 2];
    for _ in 0..ROUNDS {
        for (best, rival) in best.iter_mut().zip(rivals) {
            let start = Instant::now();
            black_box(rival()?);
            *best = start.elapsed().min(*best);
        }
    }
    Ok(best.map(|time| time.as_secs_f64()))
}

fn megapixels(picture: &DynamicImage) -> f64 {
    f64::from(picture.width()) * f64::from(picture.height()) / 1e6
}

/// Prints a row of megapixels per second, and returns the ratio.
fn print_row(name: &str, megapixels: f64, [first, second]: [f64; 2]) -> f64 {
    println!(
        "{name:<14} {:>12.0} {:>12.0} {:>6.2}x",
        megapixels / first,
        megapixels / second,
        first / second
    );
    first / second
}

fn report_classes(classes: &[(PathBuf, Vec<PathBuf>)], scratch: &Path) -> Result<()> {
    let plugin = || Ok(image::open(scratch)?);
    let built_in = || {
        // Naming the format bypasses the hooks, and is otherwise what `image::open` does.
        let mut reader = ImageReader::open(scratch)?;
        reader.set_format(ImageFormat::Qoi);
        Ok(reader.decode()?)
    };

    println!("{:<14} {:>12} {:>12} {:>7}", "Mpx/s", "built-in", "plugin", "ratio");
    let mut product = 1.0;
    for (class, pngs) in classes {
        let (mut size, mut totals) = (0.0, [0.0; 2]);
        for png in pngs {
            let picture = image::open(png)?;
            picture.save_qoi(scratch)?;
            assert!(plugin()? == built_in()?, "the decoders differ on {}", png.display());
            let times = race([&built_in, &plugin])?;
            (size, totals) = (size + megapixels(&picture), [totals[0] + times[0], totals[1] + times[1]]);
        }
        product *= print_row(&class.file_name().unwrap_or_default().to_string_lossy(), size, totals);
    }
    println!("{:<40} {:>6.2}x", "geometric mean", product.powf(1.0 / classes.len() as f64));
    Ok(())
}

fn report_threads(png: &Path, scratch: &Path, one_thread: &ThreadPool) -> Result<()> {
    let tile = image::open(png)?.into_rgb8();
    let picture: DynamicImage =
        RgbImage::from_fn(6000, 4000, |x, y| tile[(x % tile.width(), y % tile.height())]).into();
    let write = || Ok(picture.write_with_encoder(QoiEncoder::new(File::create(scratch)?))?);
    let open = || Ok(image::open(scratch)?);
    write()?;
    assert!(open()? == picture && one_thread.install(open)? == picture, "threads change the picture");

    let threads = format!("{} threads", rayon::current_num_threads());
    println!("\n{:<14} {:>12} {threads:>12} {:>7}", "24 megapixels", "1 thread", "ratio");
    print_row("open", megapixels(&picture), race([&|| one_thread.install(open), &open])?);
    print_row("write", megapixels(&picture), race([&|| one_thread.install(write), &write])?);
    Ok(())
}
