//! Writes the sample: `cargo run --example make-sample -- tests/sample/walk.c3d`.

mod walk;

fn main() -> nom_c3d::Result<()> {
    walk::save(std::env::args_os().nth(1).unwrap_or("walk.c3d".into()))
}
