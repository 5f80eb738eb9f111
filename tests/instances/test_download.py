"""Both sources are played by a server on loopback, with a catalogue of three matrices of our own."""

import gzip
import os
import shutil
import threading
import venv
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

from instances import download, load_suite
from instances.catalogue import CatalogueRow, checksum
from instances.updates import record
from memetsp import InputError
from tests.instances.samples import matrix, same_costs, tarred, tsplib, zipped

SCRIPTS = "Scripts" if os.name == "nt" else "bin"
MATRICES = {"br17": matrix(17), "ftv170": matrix(95)}
FILES = {f"{name}.atsp.gz": gzip.compress(tsplib(costs)) for name, costs in MATRICES.items()}


@pytest.fixture(autouse=True)
def small_catalogue(catalogues):
    (catalogues / "tsplib.csv").write_text("")
    for name, costs in {**MATRICES, "ftv90": MATRICES["ftv170"][:91, :91]}.items():
        record("tsplib", CatalogueRow(name, len(costs), 1, 1, checksum(costs)))


@pytest.fixture
def server(monkeypatch):
    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            served.requests.append(self.path)
            if self.path not in served.pages:
                return self.send_error(404)
            self.send_response(200)
            self.send_header("Content-Type", "text/html")
            self.end_headers()
            self.wfile.write(served.pages[self.path])

        def log_message(self, *arguments):
            pass

    with HTTPServer(("127.0.0.1", 0), Handler) as served:
        served.pages, served.requests = {}, []
        served.address = f"http://127.0.0.1:{served.server_port}"
        monkeypatch.setenv("MEMETSP_TSPLIB_URL", f"{served.address}/all.tar")
        threading.Thread(target=served.serve_forever, args=(0.01,), daemon=True).start()
        yield served
        served.shutdown()


@pytest.fixture
def no_pip(monkeypatch):
    monkeypatch.setattr(download.sys, "executable", "no-such-python")


@pytest.fixture(params=["PIP_INDEX_URL", "UV_DEFAULT_INDEX"])
def index_variable(request, tmp_path, monkeypatch):
    """How the index is named: to pip, or to uv in an environment that has no pip."""
    if request.param == "UV_DEFAULT_INDEX":
        venv.create(tmp_path / "bare", symlinks=os.name != "nt")
        monkeypatch.setattr(
            download.sys, "executable", shutil.which("python", path=tmp_path / "bare" / SCRIPTS)
        )
        monkeypatch.setattr(download, "find_spec", lambda name: None)
    return request.param


def test_the_wheel_is_fetched_once_and_only_its_data_is_kept(server, cache, monkeypatch, index_variable):
    name, version = download.PACKAGE.split("==")
    wheel = f"/{name}-{version}-py3-none-any.whl"
    about = f"Metadata-Version: 2.1\nName: {name}\nVersion: {version}\nRequires-Dist: other\n"
    server.pages[f"/simple/{name}/"] = f'<a href="{wheel}">wheel</a>'.encode()
    server.pages[wheel] = zipped(
        {f"{name}/tsp/tsplib/{key}.atsp": tsplib(costs) for key, costs in MATRICES.items()}
        | {f"{name}/__init__.py": b"", f"{name}-{version}.dist-info/METADATA": about}
        | {f"{name}-{version}.dist-info/WHEEL": "Wheel-Version: 1.0\n"}
    )
    monkeypatch.delenv("PIP_NO_INDEX")
    monkeypatch.setenv(index_variable, f"{server.address}/simple")
    assert len(load_suite("tsplib").entries) == len(load_suite("tsplib").entries) == 3
    assert server.requests == [f"/simple/{name}/", wheel]
    assert sorted(path.name for path in (cache / "tsplib").iterdir()) == ["br17.atsp", "ftv170.atsp"]


def test_the_archive_serves_when_pip_finds_nothing(server):
    server.pages["/all.tar"] = tarred(FILES)
    [entry] = load_suite("tsplib", names=["ftv90"]).entries
    assert same_costs(entry.load().costs, MATRICES["ftv170"][:91, :91])


@pytest.mark.parametrize(
    ("page", "cause"),
    [(None, "404"), (b"<html>Log in</html>", "cannot be read"), (tarred(FILES)[:3000], "cannot be read")],
    ids=["absent", "portal", "cut short"],
)
def test_a_failure_says_what_to_put_where_and_keeps_nothing(server, no_pip, cache, page, cause):
    server.pages = {"/all.tar": page} if page else {}
    with pytest.raises(InputError, match=cause) as error:
        load_suite("tsplib")
    assert "ALL_atsp.tar" in str(error.value) and str(cache / "tsplib") in str(error.value)
    assert not cache.exists()


def test_a_matrix_with_a_wrong_checksum_never_reaches_the_cache(server, no_pip, cache):
    server.pages["/all.tar"] = tarred({**FILES, "br17.atsp.gz": gzip.compress(tsplib(matrix(17, seed=1)))})
    with pytest.raises(InputError, match="wrong checksum: br17"):
        load_suite("tsplib")
    assert [path.name for path in (cache / "tsplib").iterdir()] == ["ftv170.atsp.gz"]


def test_a_damaged_cache_is_fetched_again(server, no_pip, cache):
    server.pages["/all.tar"] = tarred(FILES)
    load_suite("tsplib")
    (cache / "tsplib" / "br17.atsp.gz").write_bytes(b"damaged")
    assert same_costs(load_suite("tsplib", names=["br17"]).entries[0].load().costs, MATRICES["br17"])


def test_an_empty_address_switches_the_archive_off(no_pip):
    with pytest.raises(InputError, match="not tried"):
        load_suite("tsplib")


def test_the_archive_put_into_the_cache_by_hand_needs_no_download(server, cache):
    (cache / "tsplib").mkdir(parents=True)
    (cache / "tsplib" / "ALL_atsp.tar").write_bytes(tarred(FILES))
    assert len(load_suite("tsplib").entries) == 3
    assert not server.requests
