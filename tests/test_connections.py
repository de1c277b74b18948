"""Proxies, private certificates and AWS's profiles, all on loopback."""

import base64
import hashlib
import http.server
import json
import select
import socket
import ssl
import subprocess

import boto3
import pytest
from moto.server import ThreadedMotoServer
from services import listening

FETCH = ("fetch", "--zone", "FR", "--only", "prices", "--from", "2024-06-01", "--to", "2024-06-01", "--refresh")
PASSWORD = "p@ss w0rd+"


def test_an_office_fetches_through_its_proxy_with_its_own_certificate(muskox, tmp_path):
    certificate, key, seen, tunnels = tmp_path / "office.pem", tmp_path / "key.pem", [], []
    make = "openssl req -x509 -newkey rsa:2048 -nodes -subj /CN=x -addext subjectAltName=DNS:prices.test,IP:127.0.0.1"
    subprocess.run([*make.split(), "-keyout", key, "-out", certificate], check=True, capture_output=True)
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(certificate, key)

    class Prices(http.server.BaseHTTPRequestHandler):
        def do_GET(self):
            seen.append(self.headers["Proxy-Authorization"])
            body = json.dumps({"unix_seconds": [1717192800, 1717196400], "price": [1, 2]}).encode()
            self.send_response(200)
            self.send_header("Content-Length", len(body))
            self.end_headers()
            self.wfile.write(body)

    class Proxy(http.server.BaseHTTPRequestHandler):
        def do_CONNECT(self):
            if self.headers["Proxy-Authorization"] != "Basic " + base64.b64encode(f"me:{PASSWORD}".encode()).decode():
                self.send_response(407)
                self.send_header("Proxy-Authenticate", 'Basic realm="office"')
                self.send_header("Content-Length", 0)
                self.end_headers()
                return
            tunnels.append(self.path)
            self.send_response(200)
            self.end_headers()
            with socket.create_connection(("127.0.0.1", port)) as service:
                other = {service: self.connection, self.connection: service}
                while data := (source := select.select(other, [], [])[0][0]).recv(65536):
                    other[source].sendall(data)

    with (
        listening(Prices, lambda plain: context.wrap_socket(plain, server_side=True)) as port,
        listening(Proxy) as gate,
    ):

        def fetch(host, login="me:p%40ss%20w0rd+", status=0, **more):
            env = {"https_proxy": "", "HTTPS_PROXY": f"http://{login}@127.0.0.1:{gate}", "no_proxy": "", "NO_PROXY": ""}
            env = {**env, "SSL_CERT_FILE": str(certificate), **more}
            return muskox(*FETCH, "--endpoint", f"https://{host}", env=env, status=status)

        assert fetch("prices.test").stdout.endswith("Z,2\n") and tunnels == ["prices.test:443"]
        assert fetch(f"127.0.0.1:{port}", NO_PROXY="a.test, 127.0.0.0/8").stdout and len(tunnels) == 1
        assert seen == [None, None]
        wrong = fetch("prices.test", "me:hunter2", status=2).stderr
        assert "HTTP 407" in wrong and "hunter2" not in wrong
        assert "name that PEM file in SSL_CERT_FILE" in fetch("prices.test", status=2, SSL_CERT_FILE="").stderr


@pytest.fixture
def bucket():
    server = ThreadedMotoServer("127.0.0.1", 0, verbose=False)
    server.start()
    address = f"http://127.0.0.1:{server.get_host_and_port()[1]}"
    client = boto3.client("s3", "us-east-1", endpoint_url=address, aws_access_key_id="a", aws_secret_access_key="b")
    client.create_bucket(Bucket="private")
    group = {"zarr_format": 3, "node_type": "group", "attributes": {"title": "Generated"}}
    client.put_object(Bucket="private", Key="a.zarr/zarr.json", Body=json.dumps(group))
    yield address
    server.stop()


def test_aws_profiles_sign_in_or_say_why_not(muskox, bucket, tmp_path):
    class SingleSignOn(http.server.BaseHTTPRequestHandler):
        def do_GET(self):
            keys = {"accessKeyId": "a", "secretAccessKey": "b", "sessionToken": "c", "expiration": 4102444800000}
            self.send_response(200 if self.headers["x-amz-sso_bearer_token"] == "signed-in" else 401)
            self.end_headers()
            self.wfile.write(json.dumps({"roleCredentials": keys}).encode())

    role = "arn:aws:iam::123456789012:role/reader"
    sso = "sso_account_id = 1\nsso_role_name = reader\nsso_session ="
    profiles = {
        "keys": "aws_access_key_id = a\naws_secret_access_key = b",
        "role": f"role_arn = {role}\nsource_profile = keys",
        "web": f"role_arn = {role}\nweb_identity_token_file = {tmp_path}/token",
        "sso": f"{sso} work",
        "expired": f"{sso} old",
    }
    config = [f"[profile {name}]\nregion = us-east-1\nservices = local\n{text}" for name, text in profiles.items()]
    config += [f"[sso-session {name}]\nsso_region = us-east-1\nsso_start_url = {bucket}" for name in ("work", "old")]
    (tmp_path / ".aws/sso/cache").mkdir(parents=True)
    (tmp_path / ".aws/config").write_text("\n".join([*config, f"[services local]\ns3 =\n  endpoint_url = {bucket}\n"]))
    (tmp_path / "token").write_text("a web identity")
    token = {"accessToken": "signed-in", "expiresAt": "2100-01-01T00:00:00Z"}
    (tmp_path / f".aws/sso/cache/{hashlib.sha1(b'work').hexdigest()}.json").write_text(json.dumps(token))

    with listening(SingleSignOn) as port:
        env = {
            **dict.fromkeys(("AWS_ACCESS_KEY_ID", "AWS_SECRET_ACCESS_KEY"), ""),
            "HOME": str(tmp_path),
            "AWS_ENDPOINT_URL_STS": bucket,
            "AWS_ENDPOINT_URL_SSO": f"http://127.0.0.1:{port}",
            "AWS_ENDPOINT_URL_SSO_OIDC": f"http://127.0.0.1:{port}",
            "AWS_EC2_METADATA_DISABLED": "true",
        }

        def info(status=0, **more):
            return muskox("zarr", "info", "s3://private/a.zarr", env={**env, **more}, status=status)

        for profile in ("role", "web", "sso"):
            assert "Generated" in info(AWS_PROFILE=profile).stdout
        identity = {"AWS_WEB_IDENTITY_TOKEN_FILE": str(tmp_path / "token"), "AWS_ROLE_ARN": role}
        assert "Generated" in info(**identity, AWS_REGION="us-east-1", AWS_ENDPOINT_URL_S3=bucket).stdout
        assert "aws sso login --profile expired" in info(2, AWS_PROFILE="expired").stderr
        assert "Did you mean role?" in info(2, AWS_PROFILE="rol", AWS_ENDPOINT_URL_S3=bucket).stderr
