//! The table of diagnostic codes. The guide's list is made from it.

use std::fmt;

/// How much a [`Diagnostic`](crate::Diagnostic) matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// Any program can read the samples, but a person should look.
    Warning,
    /// Programs can misread the data, or refuse it.
    Error,
    /// It needs no action.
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

            /// How much it matters.
            pub fn severity(self) -> Severity {
                match self { $(Self::$variant => Severity::$severity,)+ }
            }

            /// What the code means, in a sentence.
            pub fn summary(self) -> &'static str {
                match self { $(Self::$variant => $summary,)+ }
            }

            /// What to do about it.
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
    LeadingZeros "leading-zeros" Error "Zero bytes stand before the header." REPAIR;
    ProcessorCode "processor-code" Error "The processor byte lacks its base of 83." REPAIR;
    BlockCount "block-count" Error "The section's block count is too small, or reaches into the data." REPAIR;
    SectionPlace "section-place" Note "Unused blocks lie before or after the parameter section." HARMLESS;
    DirtyPadding "dirty-padding" Warning "Old bytes follow the last record." "Look at them with `c3dtool explain` before sharing the file: they may hold deleted names.";
    RecordUnreadable "record-unreadable" Error "A record has an impossible ID, type or number of dimensions." "Look at it with `c3dtool explain`; `c3dtool repair` drops it.";
    RecordOverrun "record-overrun" Error "The last record is broken or runs into the data." "Look at it with `c3dtool explain`; `c3dtool repair` drops it.";
    PointerSwapped "pointer-swapped" Error "A pointer is in the wrong byte order." REPAIR;
    PointerStray "pointer-stray" Error "A pointer leads out of the section, or into itself." REPAIR;
    PointerShort "pointer-short" Error "A pointer ends its record early." REPAIR;
    PointerLong "pointer-long" Note "Unused bytes lie between two records." REPAIR;
    Unterminated "unterminated" Error "Nothing marks the end of the records." REPAIR;
    LastPointer "last-pointer" Note "The records end with a name length of 0, not with a pointer of 0." HARMLESS;
    NameCharacters "name-characters" Note "A name is not a capital letter followed by capitals, digits and underscores." "Use `c3dtool rename` if another program cannot find it.";
    NameNearMiss "name-near-miss" Warning "A name is almost that of a missing standard group or parameter." "Use `c3dtool rename` if it is a misspelling.";
    TextEncoding "text-encoding" Note "Text is not UTF-8, and is shown as Windows-1252." "Set it again with `c3dtool set` to store it as UTF-8.";
    Undescribed "undescribed" Note "A group or parameter has no description." "Add one with `c3dtool describe`.";
    GroupLocked "group-locked" Note "A group is locked; only parameters usually are." HARMLESS;
    GroupRepeated "group-repeated" Warning "Two groups have one name." REPAIR;
    GroupIdRepeated "group-id-repeated" Error "Two groups have one ID." REPAIR;
    ParameterRepeated "parameter-repeated" Warning "A parameter stands twice in its group." REPAIR;
    ParameterConflict "parameter-conflict" Error "A parameter that the samples depend on stands twice, with different values." REPAIR;
    Orphan "orphan" Warning "A parameter's ID belongs to no group." REPAIR;
    MissingCritical "missing-critical" Error "A parameter that is needed to read the samples is missing." REPAIR;
    MissingRequired "missing-required" Warning "Another parameter that every file should have is missing." REPAIR;
    CriticalType "critical-type" Error "A parameter that is needed to read the samples has the wrong type, or no value." REPAIR;
    UnusualType "unusual-type" Warning "Another standard parameter has an unusual type or shape." "Set it again with `c3dtool set --type` or `--dims`.";
    Unlocked "unlocked" Note "A critical parameter is not locked." "Run `c3dtool lock` or `c3dtool repair`.";
    PointCount "point-count" Error "The header and POINT:USED disagree." REPAIR;
    AnalogCount "analog-count" Error "The header and ANALOG:USED disagree." REPAIR;
    FrameCount "frame-count" Error "The frame counts in the header, POINT and TRIAL disagree." REPAIR;
    FramesUncounted "frames-uncounted" Error "There are more than 65535 frames, and nothing says how many." REPAIR;
    LongCount "long-count" Warning "A count above 65535 is not in both TRIAL and POINT:LONG_FRAMES." REPAIR;
    FirstFrameZero "first-frame-zero" Note "The first frame is numbered 0; it is taken to be at time 0." HARMLESS;
    DataStart "data-start" Error "The header and POINT:DATA_START disagree." REPAIR;
    Scale "scale" Error "The header and POINT:SCALE disagree, or neither is usable." REPAIR;
    PointRate "point-rate" Error "The header and POINT:RATE disagree, or neither is usable." REPAIR;
    AnalogRate "analog-rate" Error "ANALOG:RATE is not POINT:RATE times the samples in a frame." REPAIR;
    DataShort "data-short" Error "The file ends before its last frame." "Look for a whole copy; `c3dtool repair` keeps the whole frames.";
    DataExtra "data-extra" Note "More than padding follows the last frame." HARMLESS;
    RotationLayout "rotation-layout" Error "The ROTATION group does not lead to the rotations that it declares." REPAIR;
    CalibrationShort "calibration-short" Error "ANALOG:SCALE or ANALOG:OFFSET has fewer items than there are channels." REPAIR;
    GeneralScale "general-scale" Error "ANALOG:GEN_SCALE is 0 or not a number; 1 is used." REPAIR;
    UnsignedImplied "unsigned-implied" Error "Analog offsets show unsigned samples, but ANALOG:FORMAT does not say so." REPAIR;
    Unsigned "unsigned" Warning "The analog samples are unsigned: valid, but several programs ignore ANALOG:FORMAT." REPAIR;
    ListShort "list-short" Warning "Labels, descriptions or units are fewer than their items." REPAIR;
    ListLong "list-long" Note "There are more labels than points or channels." HARMLESS;
    LabelBlank "label-blank" Warning "A point or channel has no label." "Name it with `c3dtool rename-point` or `rename-channel`.";
    LabelRepeated "label-repeated" Warning "Two points or channels have one label." "Rename one with `c3dtool rename-point` or `rename-channel`.";
    KindUnmatched "kind-unmatched" Note "POINT:ANGLES or one of its kin lists a label that no point has." HARMLESS;
    LengthUnit "length-unit" Warning "POINT:UNITS is empty or no known unit of length." "Set it with `c3dtool set`.";
    GapUnsigned "gap-unsigned" Error "Gaps are stored as 65535.0, which programs take for a marker at the origin." REPAIR;
    GapUnmarked "gap-unmarked" Error "Gaps are stored as NaN or 9999999, without a negative fourth word." REPAIR;
    ResidualUnknown "residual-unknown" Error "Fourth words are no 16-bit numbers; programs may take the points for gaps." REPAIR;
    EventsIncomplete "events-incomplete" Warning "There are fewer event times than events." "Look at the events with `c3dtool info`.";
    PlateUnusable "plate-unusable" Warning "A force plate's channels or geometry are missing or out of range." "Correct the FORCE_PLATFORM group with `c3dtool set`.";
    PlateType "plate-type" Warning "A force plate is of a type that this crate does not compute." "Export its channels with `c3dtool export FILE analog`.";
    PlateOrigin "plate-origin" Note "FORCE_PLATFORM:ORIGIN has the wrong sign, as many labs store it, and is corrected." "Nothing needs to be done, unless `pressure-beside-foot` is reported too.";
    PlateConvention "plate-convention" Warning "A force plate pulls on the subject, or its centre of pressure is neither on it nor at a foot." "Look at the forces with `c3dtool plot`. `--reverse-forces` is for a file that holds the force on the plate.";
    PlateBaseline "plate-baseline" Warning "A plate reads a load at rest, or FORCE_PLATFORM:ZERO names no frames in which it is unloaded." "Set FORCE_PLATFORM:ZERO to frames in which the plates are unloaded and give `--remove-baseline`, or raise `--threshold`.";
    ClockMoved "clock-moved" Warning "A crop dropped frame 0, so every time is one frame earlier; the events moved with them." HARMLESS;
    SamplesMissing "samples-missing" Warning "Analog samples are not finite numbers. A MOT file has 0 in their place." "Look at the channels with `c3dtool export FILE analog`.";
    EventOutside "event-outside" Warning "An event lies outside the frames of the file." "If its time counts from the file's first frame, move it with `c3dtool transform --shift-events`.";
    EventsRemoved "events-removed" Warning "Events were removed together with their frames." HARMLESS;
    ZeroPosition "zero-position" Warning "Markers stand at exactly 0, 0, 0, which some writers store for a gap." "Give `--zeros-as-gaps` to `export`, `plot` or `info` to read them as gaps.";
    TrialNumbers "trial-numbers" Warning "TRIAL counts the same frames as the header, from another first number; programs differ in which they show." "Times here follow the header. `c3dtool transform --first-frame` changes its number.";
    ResidualClamped "residual-clamped" Warning "Residuals were cut to 127 steps, above which some programs hide a marker in an integer file." "Keep float storage if the residuals matter.";
    MarkersMoved "markers-moved" Warning "Rounding to integers moves a marker by more than 1 mm." "Keep float storage, or first drop the point that sets the scale.";
    ListUnchanged "list-unchanged" Warning "A list that had an item for each point or channel was left as it was." "If it does belong to them, correct it with `c3dtool set`.";
    MeaningChanged "meaning-changed" Warning "A change gave samples, plates or events another meaning: other labels, units, sizes, places or times." "If that was not intended, go back to the old file. `c3dtool transform` converts units and axes.";
    RecordDropped "record-dropped" Warning "A damaged last record was dropped to make room for an edit." "Look at the old file with `c3dtool explain`.";
    MarkerSize "marker-size" Warning "The markers are too small or too large for their unit, or for the force plates." "Compare POINT:UNITS and FORCE_PLATFORM:CORNERS with the lab.";
    VerticalDoubtful "vertical-doubtful" Warning "The plates and the markers disagree about which way is up, or show it only weakly." "Look at the result, or give `--vertical`.";
    UnitChanged "unit-changed" Warning "An export has another unit of length than the file, or one that its reader rejects." "Choose one with `--units`.";
    LabelChanged "label-changed" Note "A label is spelt otherwise in the result, which cannot hold it as it is." HARMLESS;
    LeftOut "left-out" Note "Part of the source has no place in the result." HARMLESS;
    Portability "portability" Warning "The file is valid, but widely used programs misread one of its values." "Change the value if those programs must read the file.";
    RuleError "rule-error" Error "A user's own rule found an error." OWN_RULE;
    RuleWarning "rule-warning" Warning "A user's own rule gave a warning." OWN_RULE;
    RuleNote "rule-note" Note "A user's own rule made a note." OWN_RULE;
    NotTaken "not-taken" Warning "A value of the source is of its own data, recording or columns, and was not taken." HARMLESS;
    NameInPath "name-in-path" Warning "The path of an anonymised file, or a file beside it, holds a subject's name." "Give `--rename-paths`, and publish no side files.";
    CodePage "code-page" Warning "A text file is not Unicode, and was read as Windows-1252." "If letters are wrong, save it as UTF-8.";
    NotConverted "not-converted" Warning "Something may depend on the lab's unit or axes, but how is not known, so it stays as it was." "Convert it yourself if you need it.";
    NowFloat "now-float" Warning "No integer scale can hold the result, so the samples are now floats." "`c3dtool convert --storage int` rounds them again.";
    FramesCut "frames-cut" Warning "Samples outside the time span that all files share were left out." HARMLESS;
    PartRemoved "part-removed" Warning "Points, events or parameters of the source are not in the result." HARMLESS;
    LabelUnmatched "label-unmatched" Warning "A table of new labels, or a list such as POINT:ANGLES, names a label that the file does not have." "Compare it with `c3dtool info`.";
    TableAssumed "table-assumed" Warning "A table's times, units or cells could not be taken just as they stand." "Compare the result with the table.";
    FootUnknown "foot-unknown" Warning "A contact with a force plate belongs to neither foot, or to both for some or all of its time." "Give `--left` and `--right` markers, or leave that time out of the analysis.";
    MarkerGaps "marker-gaps" Warning "Markers have gaps, in which inverse kinematics does without them." "Fill the gaps if they are long.";
    GapPartial "gap-partial" Warning "A position has NaN in only some coordinates, and was stored as a gap." "Give it all three coordinates, or none.";
    TextEscaped "text-escaped" Warning "A backslash between double quotes in TOML made a control character." "Put a path in single quotes.";
    NamesMerged "names-merged" Warning "Several names got one pseudonym." "If they are different people, leave out `--as`, or give each a row in the key.";
    NameInLabel "name-in-label" Warning "Labels or parameter names share a word with a subject's name, and were kept." "If that word identifies someone, give it with `--also`.";
    TableNote "table-note" Note "Some of a table's columns are plain channels, or are left out by design." "Give `--markers` if they are positions.";
    FootOffPlate "foot-off-plate" Warning "Part of a foot was beside the force plates, so its load is too small." "Look at the step with `c3dtool plot`, and leave it out of the analysis.";
    UnknownReplaced "unknown-replaced" Warning "Another trial's values replaced those in a group that may describe the subject, not the lab." "If they are the other subject's, go back to the old file, and name the groups to take with `--only`.";
    ResidualRounded "residual-rounded" Note "Merged files store residuals in steps of different sizes, so some residuals were rounded." HARMLESS;
    PointsRounded "points-rounded" Warning "Rounding to integers changes a point by more than 0.1% of its largest value." "Keep float storage if those points matter.";
    NameUnclear "name-unclear" Warning "A name in a path is not that of a subject whom the file declares." "Check whose trial it is. Set SUBJECTS:NAMES in the file, or move the file to its subject's folder.";
    NameSimilar "name-similar" Warning "A new name resembles a name in the key, and got a pseudonym of its own." "If they are one person, give both rows of the key one pseudonym, delete the results and run again.";
    DateInPath "date-in-path" Warning "The path of an anonymised file holds a date." "Rename the file or folder if it is a date of birth or of a visit.";
    StartRounded "start-rounded" Note "A new rate has no frame at the trial's start time, so the samples moved by up to half a frame." "To keep the exact times, leave out the first samples, up to one that lies on a new frame, and give that frame's number.";
    PressureBesideFoot "pressure-beside-foot" Warning "A force plate's centre of pressure is not under the foot that stands on it." "Look at the step with `c3dtool plot`, and compare FORCE_PLATFORM:ORIGIN and CORNERS with the lab.";
    PlatesOverlap "plates-overlap" Warning "Force plates lie in the same place, so they may measure the same load." "Choose the real ones with `c3dtool opensim --plates`, or correct FORCE_PLATFORM:CORNERS.";
    PrefixUnknown "prefix-unknown" Warning "No label has a subject's prefix, so none was taken off." "If the labels do have a prefix, such as `Anna_`, put the name before it in SUBJECTS:NAMES and the prefix in SUBJECTS:LABEL_PREFIXES.";
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
