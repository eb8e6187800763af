//! The built-in rows of the schema, and a constant for each key. Editing, checking and anonymising
//! all consult these rows, so adding a standard parameter takes only a new line here.

use super::known::Items::{Channels, Contexts, Events, Plates, Points, Rotations};
use super::known::Shape::{Fixed, List, One, Per};
use super::known::{ANY, Items, Known, Lock, row};
use crate::grammar::ElementType::{Byte, Char, Float, Int};

/// Defines a constant for each key, and the table `PARAMETERS` with all the rows.
macro_rules! rows {
    ($($name:ident = row($key:literal, $($field:expr),+) $(.$mark:ident($($value:expr)?))*;)+) => {
        $(pub(crate) const $name: &str = $key;)+
        pub(super) const PARAMETERS: &[Known] =
            &[$(row($name, $($field),+)$(.$mark($($value)?))*),+];
    };
}

/// Defines a constant for each group name, and the table `GROUPS` of names and descriptions.
macro_rules! groups {
    ($($name:ident: $description:literal;)+) => {
        $(pub(crate) const $name: &str = stringify!($name);)+
        pub(super) const GROUPS: &[(&str, &str)] = &[$(($name, $description)),+];
    };
}

rows! {
    POINT_USED = row("POINT:USED", Int, One, "Number of points in each frame").critical().fixes_shape().unsigned();
    POINT_FRAMES = row("POINT:FRAMES", Int, One, "Number of frames").critical().fixes_shape().unsigned();
    POINT_DATA_START = row("POINT:DATA_START", Int, One, "Block at which the data starts").critical().fixes_shape().unsigned();
    POINT_SCALE = row("POINT:SCALE", Float, One, "Size of one integer step; negative if samples are floats").critical().lock(Lock::Always);
    POINT_RATE = row("POINT:RATE", Float, One, "Frames per second").critical().lock(Lock::Always);
    POINT_UNITS = row("POINT:UNITS", Char, One, "Unit of length").required();
    POINT_LABELS = row("POINT:LABELS", Char, Per(Points, &[]), "Name of each point").required();
    POINT_DESCRIPTIONS = row("POINT:DESCRIPTIONS", Char, Per(Points, &[]), "Description of each point").required();
    POINT_LONG_FRAMES = row("POINT:LONG_FRAMES", Float, One, "Number of frames, beyond 65535").lock(Lock::ShapeIfLong).unsigned();
    POINT_ANGLES = row("POINT:ANGLES", Char, List, "Points that hold angles");
    POINT_FORCES = row("POINT:FORCES", Char, List, "Points that hold forces");
    POINT_MOMENTS = row("POINT:MOMENTS", Char, List, "Points that hold moments");
    POINT_POWERS = row("POINT:POWERS", Char, List, "Points that hold powers");
    POINT_SCALARS = row("POINT:SCALARS", Char, List, "Points that hold scalars");
    POINT_ANGLE_UNITS = row("POINT:ANGLE_UNITS", Char, One, "Unit of the angles");
    POINT_FORCE_UNITS = row("POINT:FORCE_UNITS", Char, One, "Unit of the forces");
    POINT_MOMENT_UNITS = row("POINT:MOMENT_UNITS", Char, One, "Unit of the moments");
    POINT_POWER_UNITS = row("POINT:POWER_UNITS", Char, One, "Unit of the powers");
    POINT_SCALAR_UNITS = row("POINT:SCALAR_UNITS", Char, One, "Unit of the scalars");
    POINT_X_SCREEN = row("POINT:X_SCREEN", Char, One, "Lab axis shown left to right");
    POINT_Y_SCREEN = row("POINT:Y_SCREEN", Char, One, "Lab axis shown bottom to top");
    POINT_MOVIE_ID = row("POINT:MOVIE_ID", Char, List, "Video recordings of the trial").varies().personal();

    ANALOG_USED = row("ANALOG:USED", Int, One, "Number of analog channels").critical().fixes_shape().unsigned();
    ANALOG_RATE = row("ANALOG:RATE", Float, One, "Analog samples per second").critical_if(Channels).lock(Lock::Always);
    ANALOG_GEN_SCALE = row("ANALOG:GEN_SCALE", Float, One, "Scale applied to every channel").critical_if(Channels).filled_with(1.0);
    ANALOG_SCALE = row("ANALOG:SCALE", Float, Per(Channels, &[]), "Scale of each channel").critical_if(Channels).filled_with(1.0);
    ANALOG_OFFSET = row("ANALOG:OFFSET", Int, Per(Channels, &[]), "Stored value that means zero, for each channel").critical_if(Channels);
    ANALOG_LABELS = row("ANALOG:LABELS", Char, Per(Channels, &[]), "Name of each channel").required_if(Channels);
    ANALOG_DESCRIPTIONS = row("ANALOG:DESCRIPTIONS", Char, Per(Channels, &[]), "Description of each channel").required_if(Channels);
    ANALOG_UNITS = row("ANALOG:UNITS", Char, Per(Channels, &[]), "Unit of each channel").required_if(Channels);
    ANALOG_GAIN = row("ANALOG:GAIN", Int, Per(Channels, &[]), "Input range code of each channel");
    ANALOG_FORMAT = row("ANALOG:FORMAT", Char, One, "Whether samples and offsets are SIGNED or UNSIGNED").lock(Lock::Flag);
    ANALOG_ANGLE_UNITS = row("ANALOG:ANGLE_UNITS", Char, One, "Unit of the channels that are angles");
    ANALOG_BITS = row("ANALOG:BITS", Int, One, "Resolution of the samples in bits").lock(Lock::Flag);

    ANALOG_OFFSETS = row("ANALOG:OFFSETS", Int, Per(Channels, &[]), "A misspelling of OFFSET").varies();
    ANALOG_PCHAN = row("ANALOG:PCHAN", Int, Per(Channels, &[]), "Hardware input of each channel").varies();
    ANALOG_PHYSICAL_CHAN = row("ANALOG:PHYSICAL_CHAN", Int, Per(Channels, &[]), "Hardware input of each channel").varies();
    ANALOG_ACQUISITION_RATE = row("ANALOG:ACQUISITION_RATE", Float, Per(Channels, &[]), "Rate at which each channel was recorded").varies();
    ANALOG_LABEL_COLOR = row("ANALOG:LABEL_COLOR", Int, Per(Channels, &[]), "Colour of each channel").varies();
    ANALOG_TYPE = row("ANALOG:TYPE", Char, Per(Channels, &[]), "Type of each channel").varies();
    ANALOG_ACQFILE = row("ANALOG:ACQFILE", Char, One, "File that the channels were recorded to").varies().personal();
    EMG_GAIN = row("EMG:GAIN", Float, Per(Channels, &[]), "Amplifier gain of each channel").varies();
    EMG_TYPE = row("EMG:TYPE", Int, Per(Channels, &[]), "Type of each channel").varies();
    EMG_SIDE = row("EMG:SIDE", Char, Per(Channels, &[]), "Side of the body of each channel").varies();
    EMG_NORMALIZATION = row("EMG:NORMALIZATION", Float, Per(Channels, &[]), "Reference level of each channel").varies();
    EMG_SEL = row("EMG:SEL", Int, Per(Channels, &[]), "Whether each channel is selected").varies();

    PLATE_USED = row("FORCE_PLATFORM:USED", Int, One, "Number of force plates").required().unsigned();
    PLATE_TYPE = row("FORCE_PLATFORM:TYPE", Int, Per(Plates, &[]), "Type of each plate").required_if(Plates);
    PLATE_CORNERS = row("FORCE_PLATFORM:CORNERS", Float, Per(Plates, &[3, 4]), "Corners of each plate, in the lab").required_if(Plates);
    PLATE_ORIGIN = row("FORCE_PLATFORM:ORIGIN", Float, Per(Plates, &[3]), "Sensor offsets of each plate").required_if(Plates).holds_lengths();
    PLATE_CHANNEL = row("FORCE_PLATFORM:CHANNEL", Int, Per(Plates, &[ANY]), "Analog channels of each plate, from 1").required_if(Plates).unsigned();
    PLATE_ZERO = row("FORCE_PLATFORM:ZERO", Int, Fixed(&[2]), "First and last frame in which the plates are unloaded").required_if(Plates).unsigned();
    PLATE_CAL_MATRIX = row("FORCE_PLATFORM:CAL_MATRIX", Float, Per(Plates, &[ANY, ANY]), "Calibration matrix of each plate");
    PLATE_FPCOPPOLY = row("FORCE_PLATFORM:FPCOPPOLY", Float, Per(Plates, &[6, 2]), "Centre of pressure correction of each plate");

    ROTATION_USED = row("ROTATION:USED", Int, One, "Number of segments").critical_if(Rotations).fixes_shape().unsigned();
    ROTATION_DATA_START = row("ROTATION:DATA_START", Int, One, "Block at which the rotations start").critical_if(Rotations).fixes_shape().unsigned();
    ROTATION_RATIO = row("ROTATION:RATIO", Int, One, "Rotation samples in each frame").required_if(Rotations).fixes_shape().unsigned();
    ROTATION_RATE = row("ROTATION:RATE", Float, One, "Rotation samples per second").required_if(Rotations).lock(Lock::Flag);
    ROTATION_LABELS = row("ROTATION:LABELS", Char, Per(Rotations, &[]), "Name of each segment").required_if(Rotations);
    ROTATION_DESCRIPTIONS = row("ROTATION:DESCRIPTIONS", Char, Per(Rotations, &[]), "Description of each segment");

    TRIAL_ACTUAL_START_FIELD = row("TRIAL:ACTUAL_START_FIELD", Int, Fixed(&[2]), "First frame number, low word first").lock(Lock::ShapeIfLong).unsigned();
    TRIAL_ACTUAL_END_FIELD = row("TRIAL:ACTUAL_END_FIELD", Int, Fixed(&[2]), "Last frame number, low word first").lock(Lock::ShapeIfLong).unsigned();
    TRIAL_CAMERA_RATE = row("TRIAL:CAMERA_RATE", Float, One, "Rate of the cameras");
    TRIAL_DATE = row("TRIAL:DATE", Char, One, "Date of the recording").varies().personal();
    TRIAL_TIME = row("TRIAL:TIME", Char, One, "Time of day of the recording").varies().personal();

    EVENT_USED = row("EVENT:USED", Int, One, "Number of events").unsigned();
    EVENT_TIMES = row("EVENT:TIMES", Float, Per(Events, &[2]), "Minutes and seconds of each event");
    EVENT_LABELS = row("EVENT:LABELS", Char, Per(Events, &[]), "Name of each event");
    EVENT_CONTEXTS = row("EVENT:CONTEXTS", Char, Per(Events, &[]), "Context of each event");
    EVENT_SUBJECTS = row("EVENT:SUBJECTS", Char, Per(Events, &[]), "Subject of each event");
    EVENT_DESCRIPTIONS = row("EVENT:DESCRIPTIONS", Char, Per(Events, &[]), "Description of each event");
    EVENT_ICON_IDS = row("EVENT:ICON_IDS", Int, Per(Events, &[]), "Icon of each event");
    EVENT_GENERIC_FLAGS = row("EVENT:GENERIC_FLAGS", Byte, Per(Events, &[]), "Whether each event is of general purpose");

    EVENT_CONTEXT_USED = row("EVENT_CONTEXT:USED", Int, One, "Number of event contexts").unsigned();
    EVENT_CONTEXT_LABELS = row("EVENT_CONTEXT:LABELS", Char, Per(Contexts, &[]), "Name of each context");
    EVENT_CONTEXT_DESCRIPTIONS = row("EVENT_CONTEXT:DESCRIPTIONS", Char, Per(Contexts, &[]), "Description of each context");
    EVENT_CONTEXT_ICON_IDS = row("EVENT_CONTEXT:ICON_IDS", Int, Per(Contexts, &[]), "Icon of each context");
    EVENT_CONTEXT_COLOURS = row("EVENT_CONTEXT:COLOURS", Int, Per(Contexts, &[3]), "Red, green and blue of each context");

    MANUFACTURER_COMPANY = row("MANUFACTURER:COMPANY", Char, One, "Maker of the program that wrote the file");
    MANUFACTURER_SOFTWARE = row("MANUFACTURER:SOFTWARE", Char, One, "Program that wrote the file");
    MANUFACTURER_VERSION_LABEL = row("MANUFACTURER:VERSION_LABEL", Char, One, "Version of the program that wrote the file");
    MANUFACTURER_VERSION = row("MANUFACTURER:VERSION", Char, List, "Version of the program that wrote the file").varies();
    MANUFACTURER_EDITED = row("MANUFACTURER:EDITED", Char, List, "Programs that changed the file, with dates").varies().personal();
    MANUFACTURER_ORIGINAL_FILENAME = row("MANUFACTURER:ORIGINAL_FILENAME", Char, One, "File that this one was made from").varies().personal();
    MANUFACTURER_SERIAL_NUMBER = row("MANUFACTURER:SERIAL_NUMBER", Char, One, "Serial number of the system").varies().personal();

    SEG_MARKER_DIAMETER = row("SEG:MARKER_DIAMETER", Float, One, "Diameter of the largest marker").holds_lengths();
    SEG_DATA_LIMITS = row("SEG:DATA_LIMITS", Float, Fixed(&[3, 2]), "Least and greatest corner of the capture volume");
    SEG_ACC_FACTOR = row("SEG:ACC_FACTOR", Float, One, "Greatest acceleration at which tracking starts a trajectory").holds_lengths();
    SEG_NOISE_FACTOR = row("SEG:NOISE_FACTOR", Float, One, "Greatest noise at which tracking starts a trajectory").holds_lengths();
    SEG_RESIDUAL_ERROR_FACTOR = row("SEG:RESIDUAL_ERROR_FACTOR", Float, One, "Tolerance for a ray in the reconstruction of a marker");
    SEG_INTERSECTION_LIMIT = row("SEG:INTERSECTION_LIMIT", Float, One, "Greatest distance between rays that make a point").holds_lengths();

    SUBJECT_NAME = row("SUBJECT:NAME", Char, One, "Name of the subject").varies().personal();
    SUBJECT_NUMBER = row("SUBJECT:NUMBER", Int, One, "Number of the subject").varies().personal();
    SUBJECT_DATE_OF_BIRTH = row("SUBJECT:DATE_OF_BIRTH", Char, One, "Date of birth").varies().personal();
    SUBJECT_PROJECT = row("SUBJECT:PROJECT", Char, One, "Project that the trial belongs to").varies().personal();
    SUBJECT_GENDER = row("SUBJECT:GENDER", Char, One, "Gender of the subject").varies();
    SUBJECT_SEX = row("SUBJECT:SEX", Char, One, "Sex of the subject").varies();
    SUBJECT_HEIGHT = row("SUBJECT:HEIGHT", Float, One, "Height of the subject").varies();
    SUBJECT_WEIGHT = row("SUBJECT:WEIGHT", Float, One, "Weight of the subject").varies();

    SUBJECTS_USED = row("SUBJECTS:USED", Int, One, "Number of subjects").varies();
    SUBJECTS_NAMES = row("SUBJECTS:NAMES", Char, List, "Name of each subject").varies().personal();
    SUBJECTS_LABEL_PREFIXES = row("SUBJECTS:LABEL_PREFIXES", Char, List, "Start of the labels of each subject's points").varies();
    SUBJECTS_USES_PREFIXES = row("SUBJECTS:USES_PREFIXES", Int, One, "Whether labels start with their subject's prefix").varies();
    SUBJECTS_IS_STATIC = row("SUBJECTS:IS_STATIC", Int, One, "Whether this is a static trial").varies();
    SUBJECTS_MARKER_SETS = row("SUBJECTS:MARKER_SETS", Char, List, "Marker set of each subject").varies();
    SUBJECTS_DISPLAY_SETS = row("SUBJECTS:DISPLAY_SETS", Char, List, "Display set of each subject").varies();
    SUBJECTS_MODELS = row("SUBJECTS:MODELS", Char, List, "Model of each subject").varies();
    SUBJECTS_MODEL_PARAMS = row("SUBJECTS:MODEL_PARAMS", Char, List, "File of model parameters of each subject").varies();

    ANALYSIS_USED = row("ANALYSIS:USED", Int, One, "Number of results").varies();
    ANALYSIS_NAMES = row("ANALYSIS:NAMES", Char, List, "Name of each result").varies();
    ANALYSIS_DESCRIPTIONS = row("ANALYSIS:DESCRIPTIONS", Char, List, "Description of each result").varies();
    ANALYSIS_SUBJECTS = row("ANALYSIS:SUBJECTS", Char, List, "Subject of each result").varies();
    ANALYSIS_CONTEXTS = row("ANALYSIS:CONTEXTS", Char, List, "Context of each result").varies();
    ANALYSIS_UNITS = row("ANALYSIS:UNITS", Char, List, "Unit of each result").varies();
    ANALYSIS_VALUES = row("ANALYSIS:VALUES", Float, List, "Value of each result").varies();
}

groups! {
    POINT: "Three-dimensional points";
    ANALOG: "Analog channels";
    FORCE_PLATFORM: "Force plates";
    ROTATION: "Segment poses";
    TRIAL: "The recording as a whole";
    EVENT: "Events";
    EVENT_CONTEXT: "Contexts that events belong to";
    MANUFACTURER: "Origin of the file";
    SEG: "Settings of the tracking";
    SUBJECT: "The person recorded";
    SUBJECTS: "The people and objects recorded";
    ANALYSIS: "Results of a gait analysis";
}

// Vendor-specific names that the crate reads, but that have no row.
pub(crate) const PROCESSING: &str = "PROCESSING";
/// BTS's group for the subject's weight, height and other body measurements.
pub(crate) const ANTROPOMETRIA: &str = "ANTROPOMETRIA";
/// BTS's group for a trial's results, such as cadence and step length.
pub(crate) const SPATIOTEMP: &str = "SPATIOTEMP";
pub(crate) const POINT_TYPE_GROUPS: &str = "POINT:TYPE_GROUPS";
pub(crate) const POINT_REACTIONS: &str = "POINT:REACTIONS";
pub(crate) const POINT_MODELED_MARKER_UNITS: &str = "POINT:MODELED_MARKER_UNITS";

impl Items {
    /// The group that describes these items, such as `POINT`.
    pub(crate) fn group(self) -> &'static str {
        self.count_key().split(':').next().unwrap_or_default()
    }

    /// The parameter that holds the number of items, such as `POINT:USED`.
    pub(crate) fn count_key(self) -> &'static str {
        match self {
            Self::Points => POINT_USED,
            Self::Channels => ANALOG_USED,
            Self::Rotations => ROTATION_USED,
            Self::Plates => PLATE_USED,
            Self::Events => EVENT_USED,
            Self::Contexts => EVENT_CONTEXT_USED,
        }
    }

    /// The parameter that holds the items' labels. Force plates have no labels, so they get an
    /// empty key, which matches no parameter.
    pub(crate) fn labels_key(self) -> &'static str {
        match self {
            Self::Points => POINT_LABELS,
            Self::Channels => ANALOG_LABELS,
            Self::Rotations => ROTATION_LABELS,
            Self::Plates => "",
            Self::Events => EVENT_LABELS,
            Self::Contexts => EVENT_CONTEXT_LABELS,
        }
    }
}
