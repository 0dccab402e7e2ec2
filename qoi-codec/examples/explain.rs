//! Says where a file's bytes go, and why one pixel costs what it does:
//! `cargo run -p qoi-codec --example explain -- assets/samples/sunset.qoi 320 200`

use std::error::Error;

use qoi_codec::analysis::Analysis;

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [path, x, y] = &arguments[..] else { return Err("usage: explain FILE X Y".into()) };
    let analysis = Analysis::new(std::fs::read(path)?)?;

    for (kind, totals) in analysis.statistics().ops() {
        println!("{:<8}{:>10} pixels{:>10} bytes", kind.name(), totals.pixels, totals.bytes);
    }
    for finding in analysis.statistics().findings() {
        println!("at byte {}: {finding}", finding.offset());
    }
    if let Some(damage) = analysis.damage() {
        println!("damaged: {damage}");
    }

    let op = analysis.op_at_pixel(x.parse()?, y.parse()?).ok_or("the file has no such pixel")?;
    println!(
        "\n({x}, {y}) comes from the {} op at byte {}:",
        op.record().kind().name(),
        op.record().offset()
    );
    for field in op.fields() {
        println!("  {:>8}  {field}", format!("{:01$b}", field.bits(), field.width() as usize));
    }
    println!("{}", op.explanation());
    Ok(())
}
