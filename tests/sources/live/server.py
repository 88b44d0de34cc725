"""A loopback server for all providers, which can be told to misbehave."""

import re
import threading
from collections import Counter
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlsplit

from tests.sources.live import protocols

EUROSTAT = "/eurostat/api/dissemination"
PATHS = {"Eurostat": "/eurostat/", "ECB": "/service/", "FRED": "fred", "BIS": "/api/v1/"}
STALL, RESET = "stall", "reset"


class Providers:
    def __init__(self):
        self.held = {}
        self.retired = set()
        """Codes that Eurostat no longer lists."""
        self.queue_states = []
        """While any are left, Eurostat queues its requests, and each poll takes one."""
        self.requests = []
        self.statuses = []
        self.agents = set()
        self.most_at_once = 0
        """For any one provider."""
        self.down = {}
        """By a part of the path: the fault that every such request meets."""
        self._faults = []
        self._jobs = {}
        self._active = Counter()
        self._lock = threading.Lock()
        self._closing = threading.Event()
        self._server = ThreadingHTTPServer(("127.0.0.1", 0), _Handler)
        self._server.providers = self
        self.url = f"http://127.0.0.1:{self._server.server_port}"
        threading.Thread(target=self._server.serve_forever, args=[0.01], daemon=True).start()

    @property
    def environment(self):
        addresses = {f"ERPT_{name.upper()}_URL": self.url for name in PATHS}
        return addresses | {"FRED_API_KEY": "", "no_proxy": "127.0.0.1"}

    def close(self):
        self._closing.set()
        self._server.shutdown()
        self._server.server_close()

    def publish(self, key, values, flags=None):
        """`values` maps periods to numbers, or to None for a period listed without a value."""
        self.held[key] = [
            (period, "" if value is None else repr(float(value)), (flags or {}).get(period, ""))
            for period, value in values.items()
        ]

    def misbehave(self, within, *faults):
        """Spoil the next requests whose path has `within` in it, one fault for each.

        A fault is a `Reply`, a function that changes the right reply, `STALL` or `RESET`.
        """
        self._faults += [(within, fault) for fault in faults]

    def asked(self, within):
        return [path for path in self.requests if within in path]

    def answer(self, path, agent="curl/8"):
        provider = next((name for name, part in PATHS.items() if part in path), "")
        with self._lock:
            self.requests.append(path)
            self.agents.add(agent)
            self._active[provider] += 1
            self.most_at_once = max(self.most_at_once, self._active[provider])
            due = next((entry for entry in self._faults if entry[0] in path), None)
            if due:
                self._faults.remove(due)
            due = due or next((entry for entry in self.down.items() if entry[0] in path), None)
        reply = self._right_reply(urlsplit(path).path, dict(parse_qsl(urlsplit(path).query)))
        self.statuses.append(reply.status)
        if due:
            reply = due[1](reply) if callable(due[1]) else due[1]
        if "fredgraph" in path and not re.match(r"(python-requests|curl)/\d", agent):
            reply = STALL
        if reply == STALL:
            self._closing.wait(30)
        with self._lock:
            self._active[provider] -= 1
        return reply

    def _right_reply(self, path, query):
        if found := re.fullmatch(f"{EUROSTAT}/sdmx/2.1/data/([^/]+)/([^/]+)", path):
            reply = protocols.eurostat(self.held, self.retired, *found.groups(), query)
            if not self.queue_states:
                return reply
            self._jobs[job := f"job-{len(self._jobs)}"] = reply
            return protocols.queued(job)
        if found := re.fullmatch(f"{EUROSTAT}/1.0/async/(status|data)/([^/]+)", path):
            if found[2] not in self._jobs:
                return protocols.fault(400, 100, "UNKNOWN_REQUEST: Unknown request.")
            if found[1] == "data":
                return self._jobs[found[2]]
            state = self.queue_states.pop(0) if self.queue_states else "AVAILABLE"
            return protocols.job_status(found[2], state)
        if found := re.fullmatch("/service/data/([^/]+)/([^/]+)", path):
            return protocols.ecb(self.held, *found.groups(), query)
        if found := re.fullmatch("/api/v1/data/([^/]+)/([^/]+)/all", path):
            return protocols.bis(self.held, *found.groups(), query)
        if path == "/fred/series/observations":
            return protocols.fred_api(self.held, query)
        if path == "/graph/fredgraph.csv":
            return protocols.fred_csv(self.held, query)
        return protocols.Reply(404, b'{"status":404,"error":"Not Found"}')


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        reply = self.server.providers.answer(self.path, self.headers.get("User-Agent", ""))
        if reply in (STALL, RESET):
            return
        self.send_response(reply.status)
        for name, value in {"Content-Length": len(reply.body), **reply.headers}.items():
            if value is not None:
                self.send_header(name, str(value))
        self.end_headers()
        self.wfile.write(reply.body)

    def log_message(self, *_):
        pass
