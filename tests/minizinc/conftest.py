import json

import pytest


@pytest.fixture
def decomposing_gecode(tmp_path):
    """Another solver on MiniZinc's own decompositions: an oracle that shares nothing with ours."""
    configuration = {"id": "oracle", "name": "oracle", "version": "1", "executable": "fzn-gecode"}
    (tmp_path / "oracle.msc").write_text(json.dumps({**configuration, "stdFlags": ["-a"]}))
    return tmp_path / "oracle.msc"
