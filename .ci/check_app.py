"""Start the installed `slugcorr app`, and fetch its page and every file that the page names."""

import re
import subprocess
import sys
import threading
from urllib.parse import urljoin
from urllib.request import ProxyHandler, build_opener

PATIENCE = 120  # s

fetch = build_opener(ProxyHandler({})).open
command = ["slugcorr", "app", "--no-browser"]
with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True) as app:
    watchdog = threading.Timer(PATIENCE, app.kill)
    watchdog.start()
    try:
        found = (re.search(r"http://127\.0\.0\.1:\d+\S*", line) for line in app.stdout or ())
        address = next(filter(None, found))[0]
        page = fetch(address).read().decode()
        named = re.findall(r'(?:src|href)="(?!data:|#)([^":]+)"', page)
        if not named or not all(fetch(urljoin(address, name)).read() for name in named):
            sys.exit(f"the page at {address} lacks its files: {named}")
    finally:
        watchdog.cancel()
        app.terminate()
sys.stdout.write(f"the app serves its page and {len(named)} files\n")
