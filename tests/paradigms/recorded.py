"""What the tests read of a recorded drive."""

import lab
import pandas as pd


def table(study, name):
    file = study.with_name(f"{name}.csv")
    lab.run("export", study, "--table", name, "--to", file)
    return pd.read_csv(file)


def fault(tmp_path, **keys):
    """What `check` says of a scenario that it must refuse."""
    done = lab.attempt("check", lab.scenario(tmp_path / "faulty.yaml", **keys))
    assert done.returncode != 0
    return done.stderr
