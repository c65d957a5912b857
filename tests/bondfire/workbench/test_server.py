"""The rules for a server on a laptop, against a workbench that the test starts on loopback."""

import http.client
import json
import os
import re
import subprocess
import sys
from pathlib import Path
from urllib.parse import quote

import psutil
import pytest

pytestmark = pytest.mark.slow
SOCKET = "/_nicegui_ws/socket.io/?EIO=4&transport=websocket"
UPGRADE = {
    "Connection": "Upgrade",
    "Upgrade": "websocket",
    "Sec-WebSocket-Version": "13",
    "Sec-WebSocket-Key": "MDEyMzQ1Njc4OWFiY2RlZg==",
}


def ask(served, path, headers=(), method="GET", body=None, *, signed=True):
    cookie = {"Cookie": f"bondfire-{served.port}={served.token}"} if signed else {}
    connection = http.client.HTTPConnection("127.0.0.1", served.port, timeout=90)
    connection.request(method, path, body, cookie | dict(headers))
    reply = connection.getresponse()
    reply.body = b"" if reply.status == 101 else reply.read()
    connection.close()
    return reply


def routes(served):
    """One of each kind, with the status that our own page gets."""
    (served.folder / "seen.csv").write_text("a")
    script = re.search(r'src="(/_nicegui/[^"]+)"', ask(served, "/").body.decode())[1]
    plain = [
        "/",
        "/static/workbench.css",
        script,
        "/files/seen.csv",
        SOCKET.replace("=websocket", "=polling"),
    ]
    return [*((path, {}, 200) for path in plain), (SOCKET, UPGRADE, 101), ("/none", {}, 404)]


def test_it_listens_on_loopback_alone(served):
    listening = [
        one for one in psutil.Process(served.process.pid).net_connections() if one.status == "LISTEN"
    ]
    assert [tuple(one.laddr) for one in listening] == [("127.0.0.1", served.port)]


def test_every_route_and_socket_needs_the_token_our_host_and_our_origin(served):
    other = f"http://127.0.0.1:{served.port + 1}"  # only named in a header
    for path, own, status in routes(served):
        assert ask(served, path, own | {"Origin": served.origin}).status == status, path
        assert ask(served, path, own, signed=False).status == 403, path
        for wrong in (
            {"Cookie": f"bondfire-{served.port}={served.token[:-1]}"},
            {"Cookie": f"bondfire-{served.port}="},
            {"Host": f"elsewhere.invalid:{served.port}"},
            {"Origin": other},
            {"Origin": "null"},
            {"Sec-Fetch-Site": "same-site"},
        ):
            assert ask(served, path, own | wrong).status == 403, (path, wrong)


def test_the_token_in_the_address_excuses_no_other_host_or_origin_and_uploads_are_guarded(served):
    upload, token = "/upload?name=guarded.csv", f"token={served.token}"
    for wrong in ({"Host": "elsewhere.invalid"}, {"Origin": "http://elsewhere.invalid"}):  # headers only
        reply = ask(served, f"/?{token}", wrong, signed=False)
        assert (reply.status, reply.getheader("set-cookie")) == (403, None)
        assert ask(served, f"{SOCKET}&{token}", UPGRADE | wrong, signed=False).status == 403
        assert ask(served, upload, wrong, "PUT", b"a").status == 403
    assert ask(served, upload, method="PUT", body=b"a", signed=False).status == 403
    assert not (served.folder / "guarded.csv").exists()


def test_the_printed_address_sets_the_cookie(served):
    cookie = ask(served, f"/?token={served.token}", signed=False).getheader("set-cookie")
    assert served.token in cookie and "HttpOnly" in cookie and "SameSite=Strict" in cookie
    assert ask(served, "/?token=%C3%A4", signed=False).status == 403


def test_no_file_outside_the_folder_is_served(served, tmp_path):
    (secret := tmp_path / "secret.toml").write_text('kind = "lap"\nname = "not for the page"\n')
    (served.folder / "pointer.toml").symlink_to(secret)
    (served.folder / "way").symlink_to(tmp_path)
    for name in (
        "pointer.toml",
        "way/secret.toml",
        os.path.relpath(secret, served.folder),
        str(secret),
        "a\0b",
    ):
        assert ask(served, f"/files/{quote(name, safe='')}").status == 403
        assert b"not for the page" not in ask(served, f"/rebar?file={quote(name, safe='')}").body
    assert b"not for the page" not in ask(served, "/").body
    (served.folder / "pointer.toml").unlink()
    (served.folder / "way").unlink()


def test_a_page_in_the_folder_gets_no_script(served):
    (served.folder / "page.html").write_text("<p>Theirs</p>")
    assert ask(served, "/files/page.html").getheader("content-security-policy").startswith("sandbox;")


def test_an_upload_stays_in_the_folder_and_within_the_readers_limits(served, tmp_path):
    def upload(name, body):
        return json.loads(ask(served, f"/upload?name={quote(name)}", method="PUT", body=body).body)

    assert upload("../up.csv", b"1") == {"name": "up.csv"}
    assert upload("up.csv", b"2") == {"name": "up-2.csv"}
    (served.folder / "link.csv").symlink_to(tmp_path / "new.csv")
    assert upload("link.csv", b"3") == {"name": "link-2.csv"} and not (tmp_path / "new.csv").exists()
    assert upload("empty.csv", b" ") == {"error": "empty.csv: the file is empty: check that it was saved"}
    assert "larger than the limit of 1 MB" in upload("big.toml", b"#" * 1_000_001)["error"]
    assert "must be a file that ends in" in upload("run.exe", b"1")["error"]
    assert sorted(path.name for path in served.folder.glob("up*")) == ["up-2.csv", "up.csv"]


def test_a_port_in_use_and_a_file_for_a_folder_are_refused(served, tmp_path):
    (tmp_path / "file").touch()
    for words, text in (
        ([tmp_path, "--port", served.port], "cannot be used"),
        ([tmp_path / "file"], "is a file"),
    ):
        command = [sys.executable, "-m", "bondfire", "app", "--no-browser", *map(str, words)]
        done = subprocess.run(command, capture_output=True, text=True, timeout=90)
        assert (done.returncode, done.stdout) == (2, "") and text in done.stderr


def test_the_server_loads_no_solver(served):
    ask(served, "/explore")
    loaded = " ".join(Path(one.path).name for one in psutil.Process(served.process.pid).memory_maps())
    assert not re.search("gmsh|dolfinx|libmpi|petsc", loaded)
