import shutil
import signal
import subprocess

import pytest
from playwright.sync_api import sync_playwright
from visitor import COMMAND, Visitor


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        # The made-up site is this machine, as after a rebinding of its name.
        flags = ["--host-resolver-rules=MAP elsewhere.test 127.0.0.1"]
        yield playwright.chromium.launch(executable_path=shutil.which("chromium"), args=flags)


@pytest.fixture
def serve(tmp_path):
    """Starts `alldiff open` and returns its address. It must end at Ctrl-C, and leave no file."""
    scratch = tmp_path / "scratch"
    scratch.mkdir()
    servers = []

    def start(*words, browser=None):
        server = subprocess.Popen(
            [COMMAND, "open", *([] if browser else ["--no-browser"]), *words],
            cwd=tmp_path,
            env={"TMPDIR": str(scratch), "HOME": str(scratch), "BROWSER": str(browser)},
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            text=True,
        )
        servers.append(server)
        return server.stdout.readline().strip()

    yield start
    for server in servers:
        server.send_signal(signal.SIGINT)
        try:
            out, errors = server.communicate(timeout=30)
        finally:
            server.kill()
        assert (server.returncode, out, errors.count("\n")) == (0, "", 1), errors
    assert not list(scratch.iterdir())


@pytest.fixture
def visit(browser, serve, tmp_path):
    """Opens the page, which must then raise no error and ask nothing of any other address."""
    context = browser.new_context(
        viewport=Visitor.DESKTOP, permissions=["clipboard-read", "clipboard-write"]
    )
    page = context.new_page()
    faults, asked, addresses = [], [], []
    page.on("pageerror", lambda error: faults.append(error))
    page.on("console", lambda message: faults.append(message.text))
    page.on("dialog", lambda dialog: faults.append(dialog.message))
    page.on("request", lambda request: asked.append(request.url))

    def start(name=None, text=""):
        if name:
            (tmp_path / name).write_text(text)
        addresses.append(serve("--", name) if name else serve())
        page.goto(addresses[-1])
        visitor = Visitor(page, tmp_path)
        if name:
            visitor.settle()
        return visitor

    yield start
    context.close()
    assert not faults
    assert all(url.startswith((*addresses, "blob:")) for url in asked)
