//! Small Intel files that are put together byte by byte, without the crate, so that tests can make
//! invalid ones.

pub const BLOCK: usize = 512;

fn record(id: i8, name: &str, body: &[u8]) -> Vec<u8> {
    [&[name.len() as u8, id as u8], name.as_bytes(), &(2 + body.len() as u16).to_le_bytes(), body]
        .concat()
}

pub fn group(id: i8, name: &str) -> Vec<u8> {
    record(-id, name, &[0])
}

pub fn parameter(id: i8, name: &str, element_type: i8, dimensions: &[u8], value: &[u8]) -> Vec<u8> {
    record(
        id,
        name,
        &[&[element_type as u8, dimensions.len() as u8], dimensions, value, &[0]].concat(),
    )
}

fn list_or_scalar(count: usize) -> Vec<u8> {
    if count == 1 { vec![] } else { vec![count as u8] }
}

pub fn ints(id: i8, name: &str, values: &[i32]) -> Vec<u8> {
    parameter(id, name, 2, &list_or_scalar(values.len()), &words(values))
}

pub fn floats(id: i8, name: &str, values: &[f32]) -> Vec<u8> {
    parameter(id, name, 4, &list_or_scalar(values.len()), &reals(values))
}

pub fn text(id: i8, name: &str, value: &str) -> Vec<u8> {
    parameter(id, name, -1, &[value.len() as u8], value.as_bytes())
}

pub fn words(values: &[i32]) -> Vec<u8> {
    values.iter().flat_map(|&value| (value as u16).to_le_bytes()).collect()
}

pub fn reals(values: &[f32]) -> Vec<u8> {
    values.iter().flat_map(|value| value.to_le_bytes()).collect()
}

pub const POINT: i8 = 1;
pub const ANALOG: i8 = 2;

/// A file whose parameter section is block 2 and whose data starts at block 3.
#[derive(Clone)]
pub struct Raw {
    pub header: Vec<u8>,
    pub records: Vec<Vec<u8>>,
    pub data: Vec<u8>,
}

impl Raw {
    /// A file whose header, parameters and data agree: 100 Hz, with two samples of each channel in
    /// a frame. The nth stored number of the data is n modulo 100.
    pub fn new(frames: i32, points: i32, channels: i32, scale: f32) -> Self {
        let mut header = [
            &[2, 0x50][..],
            &words(&[points, 2 * channels, 1, frames.min(65535), 0]),
            &reals(&[scale]),
            &words(&[3, 2]),
            &reals(&[100.0]),
        ]
        .concat();
        header.resize(BLOCK, 0);
        let records = vec![
            group(POINT, "POINT"),
            ints(POINT, "USED", &[points]),
            ints(POINT, "FRAMES", &[frames.min(65535)]),
            ints(POINT, "DATA_START", &[3]),
            floats(POINT, "SCALE", &[scale]),
            floats(POINT, "RATE", &[100.0]),
            group(ANALOG, "ANALOG"),
            ints(ANALOG, "USED", &[channels]),
            floats(ANALOG, "RATE", &[200.0]),
            floats(ANALOG, "GEN_SCALE", &[1.0]),
            floats(ANALOG, "SCALE", &vec![1.0; channels as usize]),
            ints(ANALOG, "OFFSET", &vec![0; channels as usize]),
        ];
        let samples: Vec<_> =
            (0..frames * (4 * points + 2 * channels)).map(|index| index % 100).collect();
        let data = if scale < 0.0 {
            reals(&samples.iter().map(|&sample| sample as f32).collect::<Vec<_>>())
        } else {
            words(&samples)
        };
        Self { header, records, data }
    }

    /// Sets a header word, counted from 1.
    pub fn word(mut self, word: usize, value: i32) -> Self {
        self.header[2 * word - 2..2 * word].copy_from_slice(&words(&[value]));
        self
    }

    /// Replaces the record of the same ID and name, or appends.
    pub fn with(mut self, record: Vec<u8>) -> Self {
        let head = &record[..2 + usize::from(record[0])];
        match self.records.iter().position(|old| old.starts_with(head)) {
            Some(index) => self.records[index] = record,
            None => self.records.push(record),
        }
        self
    }

    pub fn and(mut self, record: Vec<u8>) -> Self {
        self.records.push(record);
        self
    }

    pub fn without(mut self, id: i8, name: &str) -> Self {
        self.records.retain(|record| {
            !record.starts_with(&[&[name.len() as u8, id as u8], name.as_bytes()].concat())
        });
        self
    }

    /// Overwrites the start of the data.
    pub fn starting(mut self, data: &[u8]) -> Self {
        self.data[..data.len()].copy_from_slice(data);
        self
    }

    pub fn bytes(&self) -> Vec<u8> {
        let mut bytes = [&self.header[..], &[1, 0x50, 1, 84], &self.records.concat()].concat();
        bytes.resize(2 * BLOCK, 0);
        bytes.extend(&self.data);
        bytes.resize(bytes.len().next_multiple_of(BLOCK), 0);
        bytes
    }

    pub fn open(&self) -> nom_c3d::C3d<'static> {
        open(self.bytes())
    }
}

pub fn open(bytes: Vec<u8>) -> nom_c3d::C3d<'static> {
    nom_c3d::C3d::from_reader(std::io::Cursor::new(bytes)).unwrap()
}

/// Writes 65535 frames of 400 points, which would take 2.3 GB in a MAT-file. The file is sparse, so
/// its samples take no space on the disk.
pub fn write_large_file(path: &std::path::Path) {
    let start = Raw::new(0, 400, 0, 1.0).word(5, 65535).with(ints(POINT, "FRAMES", &[65535]));
    std::fs::write(path, start.bytes()).unwrap();
    let file = std::fs::File::options().write(true).open(path).unwrap();
    file.set_len(2 * BLOCK as u64 + 65535 * 400 * 8).unwrap();
}
