"""How `./run` serves the site: on loopback only."""

import os

wsgi_app = "rivetsite.wsgi:application"
bind = f"127.0.0.1:{os.environ.get('PORT', '8000')}"
workers = 2
threads = 4  # Pages are still answered while one thread renders a PDF.
preload_app = True
graceful_timeout = 10
loglevel = "warning"
control_socket_disable = True


def when_ready(server: object) -> None:
    print(f"\nRivetsite is at http://{bind}/ (Ctrl+C stops it)", flush=True)
