"""A study of real trials is published by one command, and ezc3d judges the result."""

import csv
import json

from readers import CORPUS, tool, with_ezc3d

# For each patient, two visits: a corpus file, and the name in it that the patient's replaces.
VISITS = {
    "Quimby": [
        ("c3d.org/sample_37/ART-Human_real.c3d", "Human1"),
        ("c3d.org/sample_37/ART-Human_tools_integer_6dofLimbs.c3d", "Human3"),
    ],
    "Zorvaths": [
        ("c3d.org/sample_25/analogfpscale03.c3d", "IS070607"),
        ("c3d.org/sample_25/analogfpscale04i.c3d", "IS070607"),
    ],
    "Lindgrenson": [
        ("btk/shd01.c3d", "AbcdeFghijk"),
        ("c3d.org/sample_32/vicon_zerowire.c3d", "Scott Drummond"),
    ],
}


def lay_out(study):
    for patient, visits in VISITS.items():
        for visit, (source, name) in enumerate(visits):
            folder = study / patient / f"visit{visit}"
            folder.mkdir(parents=True)
            trial = (CORPUS / source).read_bytes()
            trial = trial.replace(name.encode(), patient.ljust(len(name)).encode())
            (folder / f"{patient}Gait01.c3d").write_bytes(trial)
            (folder / f"{patient}.vsk").write_text(f'<KinematicModel MODEL="{patient}"/>')
            (folder / "Gait01.Trial.enf").write_text(f"[TRIAL_INFO]\nSUBJECTS={patient}\n")


def test_a_study_is_published_with_one_cast(tmp_path):
    study, public, key = tmp_path / "study", tmp_path / "public", tmp_path / "key.csv"
    lay_out(study)
    tool("anonymise", study, "--key", key, "--rename-paths", "--out-dir", public)

    files = [path for path in public.rglob("*") if path.is_file()]
    assert len(files) == 6
    for path in files:
        published = bytes(path.relative_to(public)).lower() + path.read_bytes().lower()
        assert not [name for name in VISITS if name.lower().encode() in published], path

    pseudonyms = dict(csv.reader(key.read_text().splitlines()))
    assert len({pseudonyms[name] for name in [*VISITS, "Tools"]}) == 4
    for patient in VISITS:
        pseudonym = pseudonyms[patient]
        for visit in ("visit0", "visit1"):
            path = public / pseudonym / visit / f"{pseudonym}Gait01.c3d"
            assert pseudonym in json.loads(tool("get", path, "SUBJECTS:NAMES", "--json"))
            before, after = (
                with_ezc3d(study / patient / visit / f"{patient}Gait01.c3d"),
                with_ezc3d(path),
            )
            assert after.has_values_of(before)
            assert (after.first_frame, after.rate) == (before.first_frame, before.rate)
            assert after.analog_labels == before.analog_labels
            for old, new in zip(before.point_labels, after.point_labels, strict=True):
                assert old.split(":")[-1] == new.split(":")[-1]
