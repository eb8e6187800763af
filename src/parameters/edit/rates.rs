//! Keeps the header and the other rates consistent when a user forces a change to `POINT:RATE`,
//! `ANALOG:RATE` or `POINT:SCALE`.

use super::locks::structural_error;
use crate::Result;
use crate::grammar::{Header, Splice, Value};
use crate::parameters::{Data, Editor, Known, keys};
use crate::report::error;

impl Editor<'_> {
    /// Given the new `values` of `key`, adds the changes to the other rates to `splice`, and
    /// returns the updated header. Returns `None` if the header does not change.
    pub(super) fn stage_rates_and_header(
        &self,
        key: &str,
        values: &[Value<'_>],
        splice: &mut Splice<'static>,
    ) -> Result<Option<Header>> {
        let Some(link) = &self.link else { return Ok(None) };
        let key = self.parameters.known(key).as_ref().map(Known::key);
        let Some(key @ (keys::POINT_RATE | keys::ANALOG_RATE | keys::POINT_SCALE)) = key else {
            return Ok(None);
        };
        let numbers: Vec<_> = values.iter().flat_map(Value::numbers).collect();
        let number = match numbers[..] {
            [number] if number.is_normal() && (number > 0.0 || key == keys::POINT_SCALE) => number,
            [0.0] if key == keys::ANALOG_RATE && link.shape.analog_per_frame == 0 => {
                return Ok(None);
            }
            _ if key == keys::POINT_SCALE => {
                return Err(error!(Invalid, "must be one number other than 0"));
            }
            _ => return Err(error!(Invalid, "must be one number above 0")),
        };
        let mut header = link.header.clone();
        if key == keys::POINT_SCALE {
            if (number < 0.0) != link.shape.is_float {
                return Err(structural_error(key));
            }
            header.set_scale(number as f32)?;
            return Ok(Some(header));
        }

        // Some programs compare the header's analog samples per frame with the ratio of the two
        // rates, even in a file without channels.
        let analog_per_frame = match link.shape.analog_per_frame {
            0 => header.analog_per_frame().into(),
            samples => samples,
        };
        let rates = [
            (keys::POINT_RATE, 1),
            (keys::ANALOG_RATE, analog_per_frame),
            (keys::ROTATION_RATE, link.shape.rotations_per_frame),
        ];
        let frame_rate = match (key, link.shape.analog_per_frame) {
            (keys::ANALOG_RATE, 0) => return Ok(None),
            (keys::ANALOG_RATE, samples) => (number / samples as f64) as f32,
            _ => number as f32,
        };
        for (other, samples) in rates {
            let rate = multiple_of_rate(frame_rate, samples);
            if samples > 0 && !rate.is_normal() {
                return Err(error!(Limit, "{other} would be {rate}, beyond what a float holds"));
            }
            if other != key && samples > 0 && self.parameters.find(other).is_some() {
                let values = self.encode_in_any_type(other, &Data::number(rate))?;
                self.stage(other, &values, None, splice)?;
            }
        }
        header.set_rate(frame_rate)?;
        Ok(Some(header))
    }
}

/// The analog or rotation rate for a frame rate of `rate` and `samples` per frame.
///
/// Other programs get `samples` back by dividing the two rates. Some require the quotient to be
/// exact, and some round it down, so that 9.9999 becomes 9. The plain product can fail either test,
/// so the two neighbouring floats are considered too.
pub(crate) fn multiple_of_rate(rate: f32, samples: usize) -> f32 {
    let product = rate * samples as f32;
    let is_exact = |near: f32| near / rate == samples as f32;
    let rounds_down_right = |near: f32| f64::from(near) / f64::from(rate) >= samples as f64;
    let nearby = [product, product.next_up(), product.next_down()];
    nearby
        .into_iter()
        .min_by_key(|&near| (!rounds_down_right(near), !is_exact(near)))
        .unwrap_or(product)
}
