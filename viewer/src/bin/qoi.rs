//! The `qoi` command line.

fn main() -> std::process::ExitCode {
    qoi_viewer::cli::run()
}
