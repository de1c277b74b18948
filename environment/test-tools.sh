#!/bin/sh
# Installs the programs that tests need beside Java, where the machine has apt or micromamba.
set -eu
cd "$(dirname "$0")/.."

if command -v apt-get >/dev/null; then
  set --
  for package in fontconfig fonts-dejavu-core git python3-venv; do
    dpkg-query -W -f '${Status}' "$package" 2>/dev/null | grep -q 'ok installed' || set -- "$@" "$package"
  done
  command -v chromium >/dev/null || command -v chromium-browser >/dev/null || command -v google-chrome >/dev/null ||
    set -- "$@" chromium
  if [ $# -gt 0 ]; then
    echo "Installing with apt, for the tests: $*" >&2
    as_root=
    [ "$(id -u)" = 0 ] || as_root=sudo
    $as_root apt-get update -qq
    $as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@" >/dev/null
  fi
fi

# The original IJava is only on conda-forge. Its test is skipped without it.
if command -v micromamba >/dev/null && [ ! -d .muskox/ijava ]; then
  micromamba create --quiet --yes --no-deps --prefix "$PWD/.muskox/ijava" --channel conda-forge ijava=1.4.0
fi
