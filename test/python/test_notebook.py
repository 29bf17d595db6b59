"""What a notebook shows."""

from pathlib import Path
from xml.etree import ElementTree

import nbformat
import networkx as nx
import rtmx
from nbclient import NotebookClient

EXAMPLE = Path(__file__).resolve().parents[2] / "src" / "python" / "example.ipynb"


def test_the_example_runs(tmp_path, monkeypatch):
    for name in "IPYTHONDIR", "JUPYTER_RUNTIME_DIR":
        monkeypatch.setenv(name, str(tmp_path))
    notebook = nbformat.read(EXAMPLE, 4)
    NotebookClient(notebook, timeout=60).execute()
    shown = [output.get("data", {}) for cell in notebook.cells for output in cell.get("outputs", [])]
    pages = [data["text/html"] for data in shown if "<svg" in data.get("text/html", "")]
    assert len(pages) == 3 and "3/4" in pages[0] and "18/49" in pages[1] and "95% confidence" in pages[2]
    assert sum("image/svg+xml" in data for data in shown) == 1
    learners, = (data["text/plain"] for data in shown if "no contract" in data.get("text/plain", ""))
    assert learners.split()[-4:] == ["200", "0.0", "0.1", "1.000"]


def test_a_name_stays_text():
    name = "<script>&"
    page = ElementTree.fromstring(rtmx.solve(nx.path_graph([name, "</pre>", "c"]))._repr_html_())
    assert name in page.find("pre").text and page.find("{http://www.w3.org/2000/svg}svg") is not None
    assert not any("script" in element.tag for element in page.iter())


def test_a_result_with_nothing_to_draw_shows_its_report(dilemma):
    for result in rtmx.solve(dilemma, margin=9), rtmx.solve("cyclical", n=2000):
        assert "<pre>" in result._repr_html_() and "<svg" not in result._repr_html_()


def test_the_example_is_shipped_with_its_outputs():
    cells = [cell for cell in nbformat.read(EXAMPLE, 4).cells if cell.cell_type == "code"]
    assert all([output.output_type for output in cell.outputs] == ["execute_result"] for cell in cells)
