//! Builds files of unusual shapes for the other libraries to read, into the folder given.
//!
//! Point p of frame f is at (f mod 1000, p, -1.5), and is a gap where f + p is 3. Channel c of
//! sample s holds s + c / 4. Segment g of frame f has f + g + n in its cell n, counted by rows.

use std::path::PathBuf;

use nom_c3d::{Arrays, Builder, Result};

fn main() -> Result<()> {
    let folder = PathBuf::from(std::env::args_os().nth(1).expect("give a folder"));
    for (name, rate, frames, [points, channels, segments]) in [
        ("many-labels", 100.0, 3, [300, 300, 0]),
        ("long", 100.0, 70_000, [1, 0, 0]),
        ("analog-only", 100.0, 20, [0, 3, 0]),
        ("rotations", 100.0, 20, [2, 1, 2]),
        ("video-rate", 59.94, 20, [2, 2, 0]),
    ] {
        let cells = |rows: usize, columns: usize| {
            (0..rows)
                .flat_map(move |row| (0..columns).map(move |column| (row as f32, column as f32)))
        };
        let positions: Vec<_> = cells(frames, points)
            .map(|(f, p)| if f + p == 3.0 { [f32::NAN; 3] } else { [f % 1000.0, p, -1.5] })
            .collect();
        let analog: Vec<_> = cells(frames * 7, channels).map(|(s, c)| s + c / 4.0).collect();
        let matrix = |(f, g): (f32, f32)| {
            [
                [0.0, 1.0, 2.0, 3.0],
                [4.0, 5.0, 6.0, 7.0],
                [8.0, 9.0, 10.0, 11.0],
                [12.0, 13.0, 14.0, 15.0],
            ]
            .map(|row| row.map(|n| f + g + n))
        };
        let rotations: Vec<_> = cells(frames, segments).map(matrix).collect();
        let labels =
            |stem: &'static str, count| (0..count).map(move |index| format!("{stem}{index}"));
        Builder::new(rate)
            .points(labels("P", points))
            .channels(7.0 * rate, labels("C", channels))
            .rotations(rate, labels("S", segments))
            .build(Arrays::new().points(&positions).analog(&analog).rotations(&rotations))?
            .save(folder.join(format!("{name}.c3d")))?;
    }
    Ok(())
}
