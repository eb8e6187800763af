"""Publishing a study from Python gives what the command gives."""

import pathlib
from concurrent.futures import ThreadPoolExecutor

import pytest

import nom_c3d


def write_trial(walk, path, name):
    pathlib.Path(path).parent.mkdir(exist_ok=True)
    c3d = nom_c3d.open(walk)
    c3d.parameters["SUBJECT:NAME"] = name
    c3d.save(path)
    return path


def test_a_path_gets_the_pseudonym_of_the_person_in_its_trial(walk):
    anna = write_trial(walk, "Quimby_Anna/walk.c3d", "Anna Quimby")
    tom = write_trial(walk, "Quimby/Leeds 1961-04-23.c3d", "Tom Quimby")
    study = nom_c3d.Anonymiser([anna, tom])
    with pytest.warns(nom_c3d.C3dWarning, match="date-in-path"):
        assert study.rename_path(tom, trial=tom).parent.name == "Subject2"
    assert study.rename_path(anna, trial=nom_c3d.open(anna)).parent.name == "Subject1"
    assert any("words in paths" in line and "Leeds" in line for line in study.kept)
    # Without the trial, the surname fits both.
    assert study.rename_path(tom).parent.name.startswith("X")


def test_the_old_path_is_a_warning_unless_the_trial_has_got_a_new_one(walk, recwarn):
    path = write_trial(walk, "Quimby/walk.c3d", "Quimby")
    study = nom_c3d.Anonymiser([path])
    with pytest.warns(nom_c3d.C3dWarning, match="name-in-path"):
        nom_c3d.open(path).anonymise(study)
    study.rename_path(path, trial=path)
    nom_c3d.open(path).anonymise(study)
    assert not recwarn.list
    with pytest.raises(TypeError, match="list of files"):
        nom_c3d.Anonymiser(pathlib.Path("Quimby"))


def test_threads_that_share_a_key_give_out_different_pseudonyms(walk):
    paths = [write_trial(walk, f"{letter}/walk.c3d", f"Quimb{letter}") for letter in "abcdef"]
    with ThreadPoolExecutor(len(paths)) as pool:
        list(pool.map(lambda path: nom_c3d.Anonymiser([path], key="key.csv"), paths))
    rows = pathlib.Path("key.csv").read_text(encoding="utf-8").splitlines()[1:]
    assert len({row.split(",")[1] for row in rows}) == len(paths)
