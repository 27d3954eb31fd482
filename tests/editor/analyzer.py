"""One rust-analyzer with one open file, asked through the language server protocol."""

import json
import queue
import subprocess
import threading
from pathlib import Path
from typing import IO, Any

CURSOR = "$0"
# It only turns a hang into a failure.
PATIENCE_SECONDS = 600
# The server asks for the request again.
RETRY = (-32801, -32802)
WARNING = 2


class Analyzer:
    def __init__(self, program: str, file: Path, options: dict[str, Any]) -> None:
        self.source = file.read_text()
        self.uri = file.as_uri()
        self._text = self.source
        self._count = 0
        self._messages: queue.Queue[dict[str, Any] | None] = queue.Queue()
        self._server = subprocess.Popen(
            [program], cwd=file.parent, stdin=subprocess.PIPE, stdout=subprocess.PIPE
        )
        threading.Thread(target=self._read, args=[self._server.stdout], daemon=True).start()
        try:
            self._open(file.parent.as_uri(), options)
        except BaseException:
            self.close()
            raise

    def close(self) -> None:
        self._server.kill()
        self._server.wait()

    def ask(self, method: str, old: str, new: str | None = None) -> Any:
        """Asks at the `$0` in `old`, a unique piece of the source; or at that in `new`, which
        takes its place for this question."""
        piece = old.replace(CURSOR, "")
        assert self.source.count(piece) == 1, f"{piece!r} must stand once in the fixture"
        before, after = self.source.replace(piece, new or old).split(CURSOR)
        self._show(before + after)
        lines = before.split("\n")
        position = {"line": len(lines) - 1, "character": len(lines[-1])}
        place = {"textDocument": {"uri": self.uri}, "position": position}
        return self._request(f"textDocument/{method}", place)

    def diagnostics(self, text: str) -> list[str]:
        """What rust-analyzer itself finds wrong with `text`."""
        self._show(text)
        report = self._request("textDocument/diagnostic", {"textDocument": {"uri": self.uri}})
        return [it["message"] for it in report["items"] if it["severity"] <= WARNING]

    def _show(self, text: str) -> None:
        if text != self._text:
            self._text = text
            document = {"uri": self.uri, "version": self._count + 1}
            change = {"textDocument": document, "contentChanges": [{"text": text}]}
            self._send({"method": "textDocument/didChange", "params": change})

    def _open(self, root: str, options: dict[str, Any]) -> None:
        capabilities = {"experimental": {"serverStatusNotification": True}}
        start = {"rootUri": root, "capabilities": capabilities, "initializationOptions": options}
        self._request("initialize", start)
        self._send({"method": "initialized", "params": {}})
        document = {"uri": self.uri, "languageId": "rust", "version": 0, "text": self._text}
        self._send({"method": "textDocument/didOpen", "params": {"textDocument": document}})
        while not (status := self._receive().get("params") or {}).get("quiescent"):
            pass
        assert status["health"] != "error", status

    def _request(self, method: str, params: dict[str, Any]) -> Any:
        for _ in range(10):
            self._count += 1
            self._send({"id": self._count, "method": method, "params": params})
            while "method" in (reply := self._receive()) or reply["id"] != self._count:
                pass
            if reply.get("error", {}).get("code") not in RETRY:
                break
        assert "error" not in reply, reply
        return reply.get("result")

    def _send(self, message: dict[str, Any]) -> None:
        body = json.dumps({"jsonrpc": "2.0", **message}).encode()
        assert self._server.stdin
        self._server.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self._server.stdin.flush()

    def _receive(self) -> dict[str, Any]:
        message = self._messages.get(timeout=PATIENCE_SECONDS)
        assert message is not None, "rust-analyzer has ended"
        return message

    def _read(self, output: IO[bytes]) -> None:
        while header := output.readline():
            output.readline()
            self._messages.put(json.loads(output.read(int(header.split(b":")[1]))))
        self._messages.put(None)
