"""Force plates beside ezc3d's, and what repair does for other readers, over the whole corpus."""

import json
from collections import Counter

import numpy as np

from readers import (
    CORPUS,
    READERS,
    Refused,
    corpus_files,
    exported,
    isolated,
    same,
    tool,
    with_c3dtool,
)

LOADED = 50  # newtons


def plates_of_ezc3d(path):
    import ezc3d

    def read():
        file = ezc3d.c3d(str(path), extract_forceplat_data=True)
        plates = [(p["force"].T, p["center_of_pressure"].T) for p in file["data"]["platform"]]
        return file["data"]["analogs"][0].T, plates

    return isolated(read)


def test_forces_agree_with_ezc3d():
    counts, worst_force, worst_centre = Counter(), 0.0, 0.0
    for name in corpus_files():
        path = CORPUS / name
        if not json.loads(tool("info", "--json", path))["force_plates"]:
            continue
        try:
            analog, theirs = plates_of_ezc3d(path)
        except Refused:
            counts["files that ezc3d refuses"] += 1
            continue
        if not same(analog, exported(path, "analog")):
            counts["files whose analog values ezc3d misreads"] += 1
            continue

        counts["files compared"] += 1
        ours = exported(path, "forces", "--units", "mm")
        unit = json.loads(tool("info", "--json", path))["point_units"][:1]
        in_mm = 1000 if unit in (["m"], ["mete"]) else 1
        types = json.loads(tool("get", path, "FORCE_PLATFORM:TYPE", "--json"))
        origins = np.reshape(
            json.loads(tool("get", path, "FORCE_PLATFORM:ORIGIN", "--json")), (-1, 3)
        )
        for plate, (force, centre) in enumerate(theirs):
            found = ours[:, plate]
            if np.isnan(found).all():
                counts["plates whose corners are no rectangle"] += 1
                continue
            worst_force = max(worst_force, np.abs(found[:, :3] - force).max())
            is_kistler = types[plate] == 3
            if is_kistler and not origins[plate, :2].any():
                counts["plates without sensor distances, force only"] += 1
            elif is_kistler and origins[plate, 2] > 0:
                # ezc3d reverses the sensor distances with the depth, and so misses the foot.
                counts["plates that ezc3d mirrors, force only"] += 1
            else:
                loaded = (np.linalg.norm(force, axis=1) > LOADED) & ~np.isnan(found[:, 3])
                error = np.abs(found[:, 3:6] - in_mm * centre)[loaded]
                counts["plates compared in full" if loaded.any() else "plates never loaded"] += 1
                worst_centre = max(worst_centre, error.max(initial=0))
            assert worst_force < 0.5 and worst_centre < 1, f"{name}, plate {plate + 1}"
    print(dict(counts), f"largest differences: {worst_force:.2g} N, {worst_centre:.2g} mm")
    assert counts["plates compared in full"] > 50


# What a reader cannot take in any valid file.
BEYOND_THEM = {
    ("ezc3d", "c3d.org/sample_22/BKINtechnologies.c3d"): "a description of more than 127 bytes",
    ("ezc3d", "cases/negative_analog_offset.c3d"): "a negative analog offset",
    ("py-c3d", "cases/record_over_32767_bytes.c3d"): "a record of more than 32767 bytes",
}


def limit_of(reader, name, info):
    if reader == "ezc3d" and info["processor"] == "mips":
        return "MIPS"
    if reader == "ezc3d" and info["frames"] > 65535:
        return "more than 65535 frames"
    return BEYOND_THEM.get((reader, name))


def reads_right(reader, path, wanted):
    try:
        return READERS[reader](path).has_values_of(wanted)
    except Refused:
        return False


def test_they_read_what_we_repair(tmp_path):
    counts, repaired = Counter(), tmp_path / "repaired.c3d"
    for name in corpus_files():
        wanted, info = (
            with_c3dtool(CORPUS / name),
            json.loads(tool("info", "--json", CORPUS / name)),
        )
        tool("repair", CORPUS / name, "-o", repaired)
        for reader in READERS:
            before, after = (
                reads_right(reader, path, wanted) for path in (CORPUS / name, repaired)
            )
            assert after or (not before and limit_of(reader, name, info)), f"{reader}: {name}"
            outcome = (
                "right before"
                if before
                else "right after"
                if after
                else limit_of(reader, name, info)
            )
            counts[reader, outcome] += 1
    print(sorted(counts.items()))
