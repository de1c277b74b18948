"""A real S3 server on loopback, which the commands of a test find through the usual variables."""

import contextlib
import os
import shutil
import subprocess
import sys

import boto3

SERVER = """
import logging, sys, threading
from moto.moto_server.werkzeug_app import DomainDispatcherApplication as App
from moto.server import ThreadedMotoServer
logging.disable()
# S3 checks a condition and writes in one step; moto's threads do not.
turn, answer = threading.Lock(), App.__call__
def in_turn(*request):
    with turn:
        return answer(*request)
App.__call__ = in_turn
server = ThreadedMotoServer("127.0.0.1", 0, verbose=False)
server.start()
print(server.get_host_and_port()[1], flush=True)
sys.stdin.read()
"""


class Bucket:
    """The bucket s3://data."""

    def __init__(self):
        self.client = boto3.client("s3")
        self.client.create_bucket(Bucket="data")

    def keys(self, prefix=""):
        pages = self.client.get_paginator("list_objects_v2").paginate(Bucket="data", Prefix=prefix)
        return [each["Key"] for page in pages for each in page.get("Contents", [])]

    def read(self, key):
        return self.client.get_object(Bucket="data", Key=key)["Body"].read()

    def upload(self, path, key):
        for file in path.rglob("*") if path.is_dir() else [path]:
            if file.is_file():
                name = f"{key}/{file.relative_to(path)}" if path.is_dir() else key
                self.client.put_object(Bucket="data", Key=name, Body=file.read_bytes())

    def download(self, prefix, folder):
        shutil.rmtree(folder, ignore_errors=True)
        for key in self.keys(prefix + "/"):
            file = folder / key.removeprefix(prefix + "/")
            file.parent.mkdir(parents=True, exist_ok=True)
            file.write_bytes(self.read(key))
        return folder


@contextlib.contextmanager
def served(monkeypatch):
    for name in [name for name in os.environ if name.startswith(("AWS_", "R2_"))]:
        monkeypatch.delenv(name)
    settings = {"ACCESS_KEY_ID": "x", "SECRET_ACCESS_KEY": "y", "DEFAULT_REGION": "us-east-1"}
    for name, value in {**settings, "EC2_METADATA_DISABLED": "true"}.items():
        monkeypatch.setenv(f"AWS_{name}", value)
    for name in ("NO_PROXY", "no_proxy"):
        monkeypatch.setenv(name, ",".join(filter(None, ["127.0.0.1", os.environ.get(name)])))
    with subprocess.Popen([sys.executable, "-c", SERVER], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as server:
        try:
            monkeypatch.setenv("AWS_ENDPOINT_URL", f"http://127.0.0.1:{int(server.stdout.readline())}")
            yield Bucket()
        finally:
            server.kill()
