//! A reader of MAT-files that is just enough for ours. `tests/clients` has Octave and SciPy read
//! them.

#[derive(Debug, Default)]
pub struct Value {
    pub dimensions: Vec<usize>,
    pub numbers: Vec<f64>,
    pub text: String,
    pub fields: Vec<String>,
    /// The cells, or the fields of each struct in turn.
    pub members: Vec<Value>,
}

impl Value {
    /// The variables of a file, as the fields of one struct.
    pub fn of_file(file: &[u8]) -> Self {
        assert!(file.starts_with(b"MATLAB 5.0 MAT-file") && file[124..128] == *b"\0\x01IM");
        let mut rest = &file[128..];
        let mut variables = Self::default();
        while !rest.is_empty() {
            let (name, value) = array(&mut rest);
            variables.fields.push(name);
            variables.members.push(value);
        }
        variables
    }

    /// Follows a path such as `c3d.data.points`, through the first struct of each array.
    #[track_caller]
    pub fn at(&self, path: &str) -> &Self {
        let mut value = self;
        for name in path.split('.') {
            let index = value.fields.iter().position(|field| field == name);
            value = &value.members[index.unwrap_or_else(|| panic!("{name} in {:?}", value.fields))];
        }
        value
    }

    pub fn texts(&self) -> Vec<&str> {
        self.members.iter().map(|cell| cell.text.as_str()).collect()
    }

    pub fn floats(&self) -> Vec<f32> {
        self.numbers.iter().map(|&number| number as f32).collect()
    }
}

fn words(bytes: &[u8]) -> Vec<usize> {
    bytes.as_chunks().0.iter().map(|word| u32::from_le_bytes(*word) as usize).collect()
}

/// Takes an element of the type `kind` off the front of `input`.
fn element<'a>(input: &mut &'a [u8], kind: usize) -> &'a [u8] {
    let tag = words(&input[..8]);
    assert_eq!(tag[0], kind);
    let bytes = &input[8..][..tag[1]];
    *input = &input[8 + tag[1].next_multiple_of(8)..];
    bytes
}

fn array(input: &mut &[u8]) -> (String, Value) {
    let mut body = element(input, 14);
    let class = element(&mut body, 6)[0];
    let mut value = Value { dimensions: words(element(&mut body, 5)), ..Value::default() };
    let name = String::from_utf8(element(&mut body, 1).into()).unwrap();
    let count: usize = value.dimensions.iter().product();
    match class {
        1 => value.members = (0..count).map(|_| array(&mut body).1).collect(),
        2 => {
            let width = words(&body[4..8])[0];
            body = &body[8..];
            for padded in element(&mut body, 1).chunks(width) {
                value.fields.push(str::from_utf8(padded).unwrap().trim_end_matches('\0').into());
            }
            value.members = (0..count * value.fields.len()).map(|_| array(&mut body).1).collect();
        }
        4 => {
            let units = element(&mut body, 17).as_chunks().0.iter().copied();
            let units: Vec<_> = units.map(u16::from_le_bytes).collect();
            assert_eq!(units.len(), count);
            value.text = String::from_utf16(&units).unwrap();
        }
        6 => {
            let numbers = element(&mut body, 9).as_chunks().0.iter().copied();
            value.numbers = numbers.map(f64::from_le_bytes).collect();
            assert_eq!(value.numbers.len(), count);
        }
        other => panic!("class {other}"),
    }
    assert!(body.is_empty());
    (name, value)
}
