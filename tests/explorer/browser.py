"""Drives headless Chromium through its DevTools pipe, with real mouse and key events."""

import base64
import json
import os
import select
import subprocess
import tempfile
import time
from pathlib import Path
from typing import Any

PATIENCE_SECONDS = 60
KEY_CODES = {"Tab": 9, "Enter": 13, "Escape": 27, "End": 35, "Home": 36,
             "ArrowLeft": 37, "ArrowUp": 38, "ArrowRight": 39, "ArrowDown": 40}


class Browser:
    def __init__(self) -> None:
        self.events: list[dict[str, Any]] = []
        self._received = b""
        self._calls = 0
        self._session: str | None = None
        self._profile = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
        # Chromium reads commands from descriptor 3, and answers on 4.
        self._process = subprocess.Popen(
            ["sh", "-c", 'exec chromium "$@" 3<&0 4>&1 </dev/null >/dev/null', "sh",
             "--headless", "--remote-debugging-pipe", "--disable-gpu", "--disable-dev-shm-usage",
             "--disable-background-networking", "--disable-component-update", "--no-first-run",
             "--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
             f"--user-data-dir={self._profile.name}", *["--no-sandbox"] * (os.geteuid() == 0),
             "about:blank"],
            stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, bufsize=0)
        target = self.call("Target.createTarget", url="about:blank")["targetId"]
        self._session = self.call("Target.attachToTarget", targetId=target, flatten=True)["sessionId"]
        for domain in ("Runtime", "Log", "Network"):
            self.call(f"{domain}.enable")
        self.call("Emulation.setFocusEmulationEnabled", enabled=True)
        self.call("Emulation.setDeviceMetricsOverride",
                  width=1440, height=920, deviceScaleFactor=1, mobile=False)

    def close(self) -> None:
        try:
            self._process.communicate(timeout=PATIENCE_SECONDS)
        finally:
            self._process.kill()
            self._profile.cleanup()

    def call(self, method: str, **params: Any) -> dict[str, Any]:
        assert self._process.stdin
        self._calls += 1
        session = {"sessionId": self._session} if self._session else {}
        request = {"id": self._calls, "method": method, "params": params, **session}
        self._process.stdin.write(json.dumps(request).encode() + b"\0")
        while (message := self._receive()).get("id") != self._calls:
            self.events.append(message)
        if "error" in message:
            raise RuntimeError(f"{method}: {message['error']}")
        return dict(message["result"])

    def _receive(self) -> dict[str, Any]:
        assert self._process.stdout
        while b"\0" not in self._received:
            is_ready = select.select([self._process.stdout], [], [], PATIENCE_SECONDS)[0]
            if not is_ready or not (chunk := self._process.stdout.read(1 << 20)):
                raise RuntimeError("Chromium does not answer")
            self._received += chunk
        message, self._received = self._received.split(b"\0", 1)
        return dict(json.loads(message))

    def value(self, script: str) -> Any:
        reply = self.call("Runtime.evaluate", expression=script, returnByValue=True)
        if "exceptionDetails" in reply:
            raise RuntimeError(f"{script}: {reply['result'].get('description')}")
        return reply["result"].get("value")

    def wait(self, script: str) -> Any:
        """Gives the script's value, once it is true."""
        deadline = time.monotonic() + PATIENCE_SECONDS
        while not (result := self.value(script)):
            if time.monotonic() > deadline:
                page = self.value("document.body.innerText")
                raise AssertionError(f"never true: {script}\nthe page says:\n{page[:3000]}")
            time.sleep(0.03)
        return result

    def text(self, selector: str) -> str:
        """The text of all elements that match."""
        return str(self.value(_text(selector)))

    def expect(self, selector: str, text: str) -> None:
        self.wait(f"{_text(selector)}.includes({json.dumps(text)})")

    def click(self, selector: str, text: str = "") -> None:
        """Clicks near the start of the first match that contains the text."""
        x, y = self.wait(f"""(() => {{
            const element = [...document.querySelectorAll({json.dumps(selector)})]
                .find((it) => it.textContent.includes({json.dumps(text)}));
            if (!element) return null;
            element.scrollIntoView({{ block: "nearest" }});
            const box = element.getClientRects()[0];
            return [box.left + 3, box.top + box.height / 2];
        }})()""")
        for kind in ("mousePressed", "mouseReleased"):
            self.call("Input.dispatchMouseEvent", type=kind, x=x, y=y, button="left", clickCount=1)

    def press(self, *keys: str) -> None:
        for key in keys:
            text = key if len(key) == 1 else "\r" * (key == "Enter")
            code = KEY_CODES.get(key, 0)
            self.call("Input.dispatchKeyEvent", type="keyDown", key=key, text=text, windowsVirtualKeyCode=code)
            self.call("Input.dispatchKeyEvent", type="keyUp", key=key, windowsVirtualKeyCode=code)

    def set_scheme(self, scheme: str) -> None:
        self.call("Emulation.setEmulatedMedia", features=[{"name": "prefers-color-scheme", "value": scheme}])

    def screenshot(self, path: Path) -> None:
        path.write_bytes(base64.b64decode(self.call("Page.captureScreenshot")["data"]))


def _text(selector: str) -> str:
    return f"[...document.querySelectorAll({json.dumps(selector)})].map((it) => it.textContent).join('')"
