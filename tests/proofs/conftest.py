import os
import socket
import subprocess
import sys
from pathlib import Path

import pytest
from django.db import connection

from tests.proofs import browsers
from tests.proofs.tab import Tab


@pytest.fixture
def site(transactional_db):
    """The address of a real `serve`, with its background worker, on the test's database."""
    with socket.create_server(("127.0.0.1", 0)) as probe:
        address = f"127.0.0.1:{probe.getsockname()[1]}"
    environment = os.environ | {
        "DJANGO_SETTINGS_MODULE": "tests.proofs.served_settings",
        "TEST_DATABASE": connection.settings_dict["NAME"],
        "RIVETSITE_SHARED_CORES": "1",
    }
    command = [sys.executable, "manage.py", "serve", "--bind", address, "--workers", "1"]
    with subprocess.Popen(command, cwd=Path(__file__).parents[2], env=environment, stdout=subprocess.PIPE) as server:
        try:
            assert any(b"Rivetsite is at" in line for line in server.stdout), "the site did not start"
            yield f"http://{address}"
        finally:
            server.terminate()


@pytest.fixture(params=[1280, 375])
def width(request):
    return request.param


@pytest.fixture(params=["firefox", "webkit"])
def tab(request, site, width, tmp_path):
    with getattr(browsers, request.param)(tmp_path, width) as driver:
        driver.get(site)
        assert driver.execute_script("return innerWidth") == width
        yield Tab(driver, tmp_path)
        driver.save_screenshot(tmp_path / "last.png")
