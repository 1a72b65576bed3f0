"""A Study's tables are those that `export` writes."""

import pandas as pd
import pytest
import roadloom


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    scenario = roadloom.Scenario(
        visibility=200,
        defaults={"landscape": {"type": "bare", "width": 20}},
        start={"node": "road", "speed": "72 km/h"},
        design={"between": {"group": ["NA", "old"]}, "within": {"load": [0.5, 1]}, "practice": {"trials": 1}},
        tasks={"detect": {"type": "drt"}},
        session={"end": [{"ask": "kss"}]},
        streams={"eyes": {"type": "Gaze"}},
        gaze={
            "stream": "eyes",
            "unit": "degrees",
            "areas": {"ahead": {"left": ["-9 deg", "9 deg"], "up": ["5 deg", "25 deg"]}},
        },
    )
    scenario.course("road", [{"straight": 250}], trial=True).connect("road.END", "road.BEGIN")
    file = tmp_path_factory.mktemp("tables") / "study.db"
    for participant in ("001", "=P2"):
        with roadloom.Drive(scenario, participant=participant, simulated=True, record=file) as drive:
            for step in range(90):
                drive.add_samples("eyes", step / 60, [0, 15 if step < 30 else -40])
                drive.step()
            drive.run(300)
    return roadloom.Study(file)


def test_trials_keep_texts_as_they_were_given(study):
    trials = study.trials()
    assert list(zip(trials.participant, trials.group, trials.trial, strict=True)) == [
        ("001", "NA", 1),
        ("001", "NA", 2),
        ("=P2", "old", 1),
        ("=P2", "old", 2),
    ]
    assert (trials.trial.dtype, sorted(trials.load)) == ("int64", [0.5, 0.5, 1, 1])
    assert list(study.trials(run=2, practice=True).run) == [2] * 3
    assert list(study.codebook("trials").column) == list(trials.columns)
    assert list(study.glances().duration_s) == pytest.approx([0.5, 0.5], abs=0.02)
    with pytest.raises(roadloom.InputError, match="run 3"):
        study.answers(run=3)
    with pytest.raises(roadloom.InputError, match="trials"):
        study.codebook("trails")


@pytest.mark.parametrize("table", ["trials", "responses", "answers", "glances", "streams"])
def test_a_table_equals_its_export(study, program, tmp_path, table):
    program("export", study.file, "--table", table, "--to", tmp_path / "table.csv")
    exported = pd.read_csv(tmp_path / "table.csv", keep_default_na=False, na_values=[""])
    frame = getattr(study, table)()
    assert len(frame) >= 2
    for each in (frame, exported):
        del each["participant"]  # the file guards a spreadsheet against the formula
    assert frame.isna().equals(exported.isna())
    pd.testing.assert_frame_equal(
        frame.dropna(axis=1, how="all"), exported.dropna(axis=1, how="all"), check_dtype=False
    )
