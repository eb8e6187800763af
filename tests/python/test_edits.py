"""What `convert`, `append` and `apply` report, and which edits a lock stops."""

import numpy as np
import pytest

import nom_c3d


def test_convert_reports_each_kind_of_point(walk):
    c3d = nom_c3d.open(walk)
    c3d.add_point("KneePower", np.full((200, 3), 0.002), kind="power", unit="W")
    with pytest.warns(nom_c3d.C3dWarning, match=r"powers by up to 100% \(KneePower\)"):
        rounding = c3d.convert(storage="int")
    assert rounding.kinds == {"marker": rounding.positions, "power": pytest.approx(0.002)}


def test_appending_another_person_is_a_warning(walk):
    first, second = nom_c3d.open(walk), nom_c3d.open(walk)
    first.parameters["SUBJECTS:NAMES"] = ["Ann"]
    second.parameters["SUBJECTS:NAMES"] = ["Bo"]
    with pytest.warns(nom_c3d.C3dWarning, match="are of Bo, but the result names only Ann"):
        first.append(second)


def test_apply_leaves_a_patients_weight_and_names_unknown_groups(walk):
    target, source = nom_c3d.open(walk), nom_c3d.open(walk)
    for c3d, weight in [(target, 92.5), (source, 66.5)]:
        c3d.parameters["Antropometria:PESO"] = weight
        c3d.parameters["CLINIC:WEIGHT"] = weight
    source.save("other.c3d")
    # POINT:DATA_START follows the grown parameters only in a saved file.
    target = nom_c3d.open(target.to_bytes())
    with pytest.warns(nom_c3d.C3dWarning) as caught:
        assert target.apply("other.c3d") == ["CLINIC:WEIGHT"]
    codes = [warning.message.diagnostic.code for warning in caught]
    assert codes == ["not-taken", "unknown-replaced"]
    assert target.parameters["Antropometria:PESO"] == 92.5


def test_a_lock_stops_a_rename_but_not_a_removal(walk):
    c3d = nom_c3d.open(walk)
    c3d.parameters.lock("POINT:LABELS")
    with pytest.raises(nom_c3d.LockedError):
        c3d.rename_point("SACR", "Sacrum")
    c3d.remove_points("SACR")
    assert "SACR" not in c3d.point_labels
