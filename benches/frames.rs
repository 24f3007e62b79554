//! `cargo bench --features frame-bench --bench frames -- PLANT` prints how long the window's frames take to build.

use std::path::PathBuf;

fn main() -> std::io::Result<()> {
    let plant = std::env::args().skip(1).find(|argument| !argument.starts_with("--"));
    let (plant, scratch) =
        (PathBuf::from(plant.as_deref().unwrap_or("sample_plants/joinery.ron")), tempfile::TempDir::new()?);
    println!("{:34} {:>8} {:>8} {:>8}", "milliseconds a frame", "median", "95%", "longest");
    for (scene, mut times) in tarpan::frame_times(&plant, scratch.path()) {
        times.sort();
        let [median, most, longest] =
            [50, 95, 100].map(|percent| times[(times.len() - 1) * percent / 100].as_secs_f64() * 1e3);
        println!("{scene:34} {median:8.1} {most:8.1} {longest:8.1}");
    }
    Ok(())
}
