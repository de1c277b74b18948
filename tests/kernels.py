"""A client for a running kernel."""

import contextlib
import os
import re
from unittest import mock

from jupyter_client.manager import start_new_kernel


class Kernel:
    def __init__(self, manager, client):
        self.manager, self.client = manager, client

    def run(self, code):
        """Returns the cell's output messages."""
        messages = []

        def collect(message):
            if message["msg_type"] not in ("status", "execute_input"):
                messages.append({"type": message["msg_type"], **message["content"]})

        self.client.execute_interactive(code, output_hook=collect, timeout=180, stop_on_error=False)
        return messages

    def result(self, code):
        """The result's formats. Anything else but progress, such as a warning, fails the test."""
        messages = [message for message in self.run(code) if "display_id" not in message.get("transient", {})]
        assert [message["type"] for message in messages] == ["execute_result"], messages
        return messages[0]["data"]


def plain(text):
    return re.sub(r"\x1b\[[\d;]*m", "", text).strip()


def error_text(messages):
    (error,) = [message for message in messages if message["type"] == "error"]
    return plain("\n".join(error["traceback"]))


def warnings(messages):
    return "".join(message["text"] for message in messages if message.get("name") == "stderr")


@contextlib.contextmanager
def started(name, folder, **env):
    with mock.patch.dict(os.environ, env):
        manager, client = start_new_kernel(kernel_name=name, cwd=str(folder), startup_timeout=120)
    try:
        yield Kernel(manager, client)
    finally:
        client.stop_channels()
        manager.shutdown_kernel(now=True)
