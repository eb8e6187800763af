//! The table of diagnostic codes. A test checks that the guide's list of codes matches it.

use std::fmt;

/// How much a [`Diagnostic`](crate::Diagnostic) matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// Any program can read the samples, but someone should look at the problem.
    Warning,
    /// Programs may misread the data, or refuse to open the file.
    Error,
    /// For information only.
    Note = -1,
}

impl fmt::Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Note => "note",
            Self::Warning => "warning",
            Self::Error => "error",
        })
    }
}

/// Defines [`Code`] from one row per code: variant, name, severity, summary and advice.
///
/// Add new rows at the end, so that the codes keep their order. Name no command-line flag in a row,
/// because Rust and Python programs show these texts too. `bin/c3dtool/advice.rs` adds the flags.
macro_rules! codes {
    ($($variant:ident $name:literal $severity:ident $summary:literal $advice:expr;)+) => {
        /// The kind of a [`Diagnostic`](crate::Diagnostic). Its [name](Self::name) never changes.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum Code {
            $(#[doc = $summary] $variant,)+
        }

        impl Code {
            /// Every code.
            pub const ALL: &[Self] = &[$(Self::$variant),+];

            /// The stable name, such as `pointer-swapped`.
            pub fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)+ }
            }

            /// How much a diagnostic with this code matters.
            pub fn severity(self) -> Severity {
                match self { $(Self::$variant => Severity::$severity,)+ }
            }

            /// What the code means, in a sentence.
            pub fn summary(self) -> &'static str {
                match self { $(Self::$variant => $summary,)+ }
            }

            /// What the user can do about a diagnostic with this code.
            pub fn advice(self) -> &'static str {
                match self { $(Self::$variant => $advice,)+ }
            }
        }
    };
}

const REPAIR: &str = "Run `c3dtool repair`.";
const OWN_RULE: &str = "See the rule's message.";
const HARMLESS: &str = "Nothing needs to be done.";

codes! {
    Unreadable "unreadable" Error "The file cannot be opened at all." "Check the path. For a damaged C3D file, `c3dtool explain` shows how far it can be read.";
    LeadingZeros "leading-zeros" Error "The file starts with zero bytes, before its header." REPAIR;
    ProcessorCode "processor-code" Error "The processor byte is 1, 2 or 3 instead of 84 (Intel), 85 (DEC) or 86 (MIPS)." REPAIR;
    BlockCount "block-count" Error "The parameter section's block count is too small, or so large that the section overlaps the samples." REPAIR;
    SectionPlace "section-place" Note "Unused blocks lie before or after the parameter section." HARMLESS;
    DirtyPadding "dirty-padding" Warning "Leftover bytes follow the last group or parameter record." "Look at them with `c3dtool explain` before sharing the file: they may hold deleted names.";
    RecordUnreadable "record-unreadable" Error "A group or parameter record has an impossible ID, type or number of dimensions." "Look at it with `c3dtool explain`; `c3dtool repair` drops it.";
    RecordOverrun "record-overrun" Error "The last group or parameter record is broken, or runs into the samples." "Look at it with `c3dtool explain`; `c3dtool repair` drops it.";
    PointerSwapped "pointer-swapped" Error "A record's pointer to the next record is in the wrong byte order." REPAIR;
    PointerStray "pointer-stray" Error "A record's pointer to the next record leads out of the parameter section, or back into the pointer itself." REPAIR;
    PointerShort "pointer-short" Error "A record's pointer to the next record is too small, so it cuts off the end of its own record." REPAIR;
    PointerLong "pointer-long" Note "Unused bytes lie between two records." REPAIR;
    Unterminated "unterminated" Error "Nothing marks the end of the group and parameter records." REPAIR;
    LastPointer "last-pointer" Note "The records end with a name length of 0, not with a pointer of 0." HARMLESS;
    NameCharacters "name-characters" Note "A group or parameter name is not a capital letter followed by capitals, digits and underscores." "If another program cannot find the name, change it with `c3dtool rename`.";
    NameNearMiss "name-near-miss" Warning "A name looks like a misspelling of a standard group or parameter that the file lacks." "If it is a misspelling, correct it with `c3dtool rename`.";
    TextEncoding "text-encoding" Note "Text is not UTF-8, and is shown as Windows-1252." "Set it again with `c3dtool set` to store it as UTF-8.";
    Undescribed "undescribed" Note "A group or parameter has no description." "Add one with `c3dtool describe`.";
    GroupLocked "group-locked" Note "A group is locked, although usually only parameters are." HARMLESS;
    GroupRepeated "group-repeated" Warning "Two groups have the same name." REPAIR;
    GroupIdRepeated "group-id-repeated" Error "Two groups have the same ID." REPAIR;
    ParameterRepeated "parameter-repeated" Warning "A group has two parameters with the same name." REPAIR;
    ParameterConflict "parameter-conflict" Error "A parameter that is needed to read the samples occurs twice, with different values." REPAIR;
    Orphan "orphan" Warning "A parameter has a group ID that no group in the file has." REPAIR;
    MissingCritical "missing-critical" Error "A parameter that is needed to read the samples is missing." REPAIR;
    MissingRequired "missing-required" Warning "A parameter that every file should have is missing, but the samples can be read without it." REPAIR;
    CriticalType "critical-type" Error "A parameter that is needed to read the samples has the wrong type, or no value." REPAIR;
    UnusualType "unusual-type" Warning "A standard parameter has an unusual type or shape, but the samples can still be read." "Set it again with `c3dtool set`, giving the usual type or dimensions.";
    Unlocked "unlocked" Note "A parameter that is needed to read the samples is not locked." "Run `c3dtool lock` or `c3dtool repair`.";
    PointCount "point-count" Error "The header and POINT:USED disagree about the number of points." REPAIR;
    AnalogCount "analog-count" Error "The header and ANALOG:USED disagree about the number of analog channels." REPAIR;
    FrameCount "frame-count" Error "The header and the POINT and TRIAL groups disagree about the number of frames." REPAIR;
    FramesUncounted "frames-uncounted" Error "The file has more than 65535 frames, and no parameter says how many." REPAIR;
    LongCount "long-count" Warning "The file has more than 65535 frames, but the count is not stored in both TRIAL and POINT:LONG_FRAMES." REPAIR;
    FirstFrameZero "first-frame-zero" Note "The first frame is numbered 0; it is taken to be at time 0." HARMLESS;
    DataStart "data-start" Error "The header and POINT:DATA_START disagree about where the samples start." REPAIR;
    Scale "scale" Error "The header and POINT:SCALE disagree about the scale of the points, or neither value is usable." REPAIR;
    PointRate "point-rate" Error "The header and POINT:RATE disagree about the frame rate, or neither value is usable." REPAIR;
    AnalogRate "analog-rate" Error "ANALOG:RATE is not POINT:RATE times the number of analog samples per frame." REPAIR;
    DataShort "data-short" Error "The file ends before its last frame." "Look for a complete copy. `c3dtool repair` keeps the frames that are complete.";
    DataExtra "data-extra" Note "The last frame is followed by bytes that are not just padding." HARMLESS;
    RotationLayout "rotation-layout" Error "The file does not hold the rotations where the ROTATION group says that they are." REPAIR;
    CalibrationShort "calibration-short" Error "ANALOG:SCALE or ANALOG:OFFSET has fewer items than there are channels." REPAIR;
    GeneralScale "general-scale" Error "ANALOG:GEN_SCALE is 0 or not a number; 1 is used." REPAIR;
    UnsignedImplied "unsigned-implied" Error "The values of ANALOG:OFFSET show that the samples are unsigned, but ANALOG:FORMAT does not say so." REPAIR;
    Unsigned "unsigned" Warning "The analog samples are unsigned. This is valid, but several programs ignore ANALOG:FORMAT and read them as signed." REPAIR;
    ListShort "list-short" Warning "A list of labels, descriptions or units has too few items, such as 10 labels for 12 points." REPAIR;
    ListLong "list-long" Note "There are more labels than points or channels." HARMLESS;
    LabelBlank "label-blank" Warning "A point or channel has no label." "Name it with `c3dtool rename-point` or `rename-channel`.";
    LabelRepeated "label-repeated" Warning "Two points, or two channels, have the same label." "Rename one with `c3dtool rename-point` or `rename-channel`.";
    KindUnmatched "kind-unmatched" Note "POINT:ANGLES, FORCES, MOMENTS, POWERS or SCALARS lists a label that no point has." HARMLESS;
    LengthUnit "length-unit" Warning "POINT:UNITS is empty, or is not a known unit of length." "Set it with `c3dtool set`.";
    GapUnsigned "gap-unsigned" Error "Gaps are marked with 65535.0 instead of -1, so programs show a marker at the origin." REPAIR;
    GapUnmarked "gap-unmarked" Error "Gaps are stored as coordinates of NaN or 9999999, without the negative residual word that marks a gap." REPAIR;
    ResidualUnknown "residual-unknown" Error "Some points have a residual word (the value after X, Y and Z) that does not fit in 16 bits, so programs may take them for gaps." REPAIR;
    EventsIncomplete "events-incomplete" Warning "There are fewer event times than events." "Look at the events with `c3dtool info`.";
    PlateUnusable "plate-unusable" Warning "A force plate's channels or geometry are missing or out of range." "Correct the FORCE_PLATFORM group with `c3dtool set`.";
    PlateType "plate-type" Warning "A force plate has a type whose forces this crate cannot compute." "Export its channels with `c3dtool export FILE analog`.";
    PlateOrigin "plate-origin" Note "FORCE_PLATFORM:ORIGIN has the wrong sign, as it has in many labs. The sign is corrected when forces are computed." "Nothing needs to be done, unless `pressure-beside-foot` is reported too.";
    PlateConvention "plate-convention" Warning "A force plate seems to pull on the subject, or its centre of pressure is neither on the plate nor at a foot." "Look at the forces with `c3dtool plot`. If the file holds the force on the plate, and not the ground reaction force, ask for the forces to be reversed.";
    PlateBaseline "plate-baseline" Warning "A force plate shows a load at rest, or FORCE_PLATFORM:ZERO names no frames in which the plate is unloaded." "Set FORCE_PLATFORM:ZERO to frames in which the plates are unloaded and ask for the baseline to be removed, or raise the force threshold.";
    ClockMoved "clock-moved" Warning "A crop removed frame 0, so time now counts from frame 1. All frames and events are one frame earlier than before." HARMLESS;
    SamplesMissing "samples-missing" Warning "Some analog samples are NaN or infinite. A MOT file has 0 in their place." "Look at the channels with `c3dtool export FILE analog`.";
    EventOutside "event-outside" Warning "An event lies outside the frames of the file." "If the event's time counts from the file's first frame, shift the events with `c3dtool transform`.";
    EventsRemoved "events-removed" Warning "Events were removed together with their frames." HARMLESS;
    ZeroPosition "zero-position" Warning "Some marker positions are exactly 0, 0, 0, which is how some programs store a gap." "If they are gaps, ask for zeros to be read as gaps.";
    TrialNumbers "trial-numbers" Warning "The TRIAL group and the header have the same number of frames, but give the first frame different numbers. Programs differ in which one they show." "This crate takes times from the header. To change the number of the first frame, use `c3dtool transform`.";
    ResidualClamped "residual-clamped" Warning "Large residuals were reduced to 127 times POINT:SCALE, because some programs hide a marker with a larger one in an integer file." "Keep float storage if the residuals matter.";
    MarkersMoved "markers-moved" Warning "Rounding to integers moves a marker by more than 1 mm." "Keep float storage, or first drop the point whose large values make the integer steps so coarse.";
    ListUnchanged "list-unchanged" Warning "The points or channels changed, but an unknown list that had one item for each of them was left as it was." "If the list does describe the points or channels, correct it with `c3dtool set`.";
    MeaningChanged "meaning-changed" Warning "An edit changed what samples, force plates or events mean: their labels, units, values, positions or times." "If that was not intended, go back to the old file. To convert units or axes, use `c3dtool transform`.";
    RecordDropped "record-dropped" Warning "The last record of the parameter section was damaged, and was dropped to make room for an edit." "Look at the old file with `c3dtool explain`.";
    MarkerSize "marker-size" Warning "The marker coordinates are implausibly small or large for their unit, or for the size of the force plates." "Check POINT:UNITS and FORCE_PLATFORM:CORNERS against the lab's setup.";
    VerticalDoubtful "vertical-doubtful" Warning "The force plates and the markers disagree about which axis points up, or give too little evidence." "Check the result, or say which axis is vertical.";
    UnitChanged "unit-changed" Warning "An export uses a different unit of length than the file, or a unit that the program it is meant for rejects." "Choose the unit of length for the export.";
    LabelChanged "label-changed" Note "A label was spelt differently in the result, whose format cannot hold the original spelling." HARMLESS;
    LeftOut "left-out" Note "Part of the source was left out, because the result cannot hold it." HARMLESS;
    Portability "portability" Warning "The file is valid, but widely used programs misread one of its values." "Change the value if those programs must read the file.";
    RuleError "rule-error" Error "A user's own rule found an error." OWN_RULE;
    RuleWarning "rule-warning" Warning "A user's own rule gave a warning." OWN_RULE;
    RuleNote "rule-note" Note "A user's own rule made a note." OWN_RULE;
    NotTaken "not-taken" Warning "A value was not copied from the source, because it describes the source's own samples, recording or columns." HARMLESS;
    NameInPath "name-in-path" Warning "The path of an anonymised file, or of a file beside it, contains a subject's name." "Ask for the paths to be renamed, and do not publish the other files in the folder.";
    CodePage "code-page" Warning "A text file is not Unicode, and was read as Windows-1252." "If some letters are wrong, save the text file as UTF-8.";
    NotConverted "not-converted" Warning "A value may depend on the lab's unit or axes, but was not converted, because it is not known how it depends on them." "Convert the value yourself if you need it.";
    NowFloat "now-float" Warning "The result does not fit integer storage, so the samples are now stored as floats." "If you need integers, round the samples again with `c3dtool convert`.";
    FramesCut "frames-cut" Warning "Samples outside the time span that all files share were left out." HARMLESS;
    PartRemoved "part-removed" Warning "Points, events or parameters of the source are not in the result." HARMLESS;
    LabelUnmatched "label-unmatched" Warning "A table of new labels, or a list such as POINT:ANGLES, names a label that the file does not have." "Compare the label with those that `c3dtool info` shows.";
    TableAssumed "table-assumed" Warning "Some of an imported table's times, units or cells could not be used as they are, so something was assumed or left out." "Compare the result with the table.";
    FootUnknown "foot-unknown" Warning "A contact with a force plate could not be assigned to either foot, or both feet were on the plate for some or all of it." "Name the markers of the left and the right foot, or leave that contact out of the analysis.";
    MarkerGaps "marker-gaps" Warning "Some markers have gaps. Inverse kinematics ignores a marker during its gaps." "Fill the gaps if they are long.";
    GapPartial "gap-partial" Warning "A position has NaN in only one or two coordinates, and was stored as a gap." "Give the position all three coordinates, or none.";
    TextEscaped "text-escaped" Warning "A backslash in a double-quoted TOML string made a control character, such as a tab." "If the string is a path, put it in single quotes.";
    NamesMerged "names-merged" Warning "Several different names got the same pseudonym." "If they are different people, do not set one pseudonym for everyone, or give each person a row in the key.";
    NameInLabel "name-in-label" Warning "Labels or parameter names share a word with a subject's name, and were kept." "If that word identifies someone, add it to the names to replace.";
    TableNote "table-note" Note "Some of an imported table's columns were taken as analog channels and not as markers, or were left out on purpose." "If the columns are positions, name them as markers.";
    FootOffPlate "foot-off-plate" Warning "Part of a foot was beside the force plates, so the measured load is too small." "Look at the step with `c3dtool plot`, and leave it out of the analysis.";
    UnknownReplaced "unknown-replaced" Warning "Values from another trial replaced those in an unknown group, which may describe the subject and not the lab." "If the new values belong to another subject, go back to the old file, and name the groups that you want to copy.";
    ResidualRounded "residual-rounded" Note "Merged files store residuals in steps of different sizes, so some residuals were rounded." HARMLESS;
    PointsRounded "points-rounded" Warning "Rounding to integers changes a point by more than 0.1% of its largest value." "Keep float storage if those points matter.";
    NameUnclear "name-unclear" Warning "A path contains a name that is not known to belong to a subject of the file." "Check whose trial it is. Set SUBJECTS:NAMES in the file, or move the file to its subject's folder.";
    NameSimilar "name-similar" Warning "A new name resembles another name in the study or the key, and got a pseudonym of its own." "If both names are the same person, give their two rows in the key the same pseudonym, delete the results and run again.";
    DateInPath "date-in-path" Warning "The path of an anonymised file holds a date." "Rename the file or folder if it is a date of birth or of a visit.";
    StartRounded "start-rounded" Note "At the new rate no frame falls on the trial's start time, so the samples moved by up to half a frame." "To keep the exact times, start at the first sample that falls on a frame of the new rate, and give that frame's number as the first frame.";
    PressureBesideFoot "pressure-beside-foot" Warning "A force plate's centre of pressure is not under the foot that stands on it." "Look at the step with `c3dtool plot`, and check FORCE_PLATFORM:ORIGIN and CORNERS against the lab's setup.";
    PlatesOverlap "plates-overlap" Warning "Force plates lie in the same place, so they may measure the same load." "Correct FORCE_PLATFORM:CORNERS, or tell `c3dtool opensim` which plates to use.";
    PrefixUnknown "prefix-unknown" Warning "No label starts with a known subject prefix, so no prefix was removed." "If the labels do have a prefix, such as `Anna_`, put `Anna` in SUBJECTS:NAMES and `Anna_` in SUBJECTS:LABEL_PREFIXES.";
    DimensionsSwapped "dimensions-swapped" Note "SEG:DATA_LIMITS is stored as 2 x 3 instead of 3 x 2, as in many Qualisys files. Its numbers are in the standard order." HARMLESS;
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
