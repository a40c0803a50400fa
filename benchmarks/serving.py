"""Serve notebooks, each given as its cells, as 0.ipynb, 1.ipynb and so on."""

import os
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

import nbformat


@contextmanager
def served(notebooks):
    with tempfile.TemporaryDirectory() as folder:
        for number, cells in enumerate(notebooks):
            notebook = nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, cells)))
            nbformat.write(notebook, Path(folder, f"{number}.ipynb"))
        with socket.create_server(("127.0.0.1", 0)) as probe:
            port = probe.getsockname()[1]
        options = [f"--port={port}", "--Voila.ip=127.0.0.1", "--template=ecowidgets"]
        server = subprocess.Popen(
            [sys.executable, "-m", "voila", folder, "--no-browser", *options],
            env=os.environ | {"PYTHONPATH": str(Path(__file__).parent.resolve())},
            stderr=subprocess.DEVNULL,
        )
        try:
            while server.poll() is None and not _listening(port):
                time.sleep(0.1)
            yield f"http://127.0.0.1:{port}"
        finally:
            server.terminate()


def _listening(port):
    with socket.socket() as client:
        return client.connect_ex(("127.0.0.1", port)) == 0
