# shellcheck shell=bash
# Keeps a private Python environment, for the commands that need Jupyter or the test peers.

VENV=$STATE/python
CONSTRAINTS=$ROOT/environment/constraints.txt

find_python() {
  local python
  for python in ${MUSKOX_PYTHON:+"$MUSKOX_PYTHON"} python3 python3.{13,12,11}; do
    if "$python" -c 'import ensurepip, sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null; then
      echo "$python"
      return
    fi
  done
  fail "This command needs Python 3.11 or newer, with venv. On Debian or Ubuntu: sudo apt-get install python3-venv"
}

install_requirements() {
  local python wanted
  # An environment holds its own path, so it does not survive a move of the checkout.
  if [[ ! -x $VENV/bin/python || $(cat "$VENV/made-in" 2>/dev/null) != "$ROOT" ]]; then
    python=$(find_python) || exit
    "$python" -m venv --clear "$VENV"
    printf '%s' "$ROOT" >"$VENV/made-in"
  fi
  wanted=$(cat "$ROOT/environment/$1.txt" "$CONSTRAINTS" "$ROOT/environment/kernel.json" | cksum)
  [[ $(cat "$VENV/has-$1" 2>/dev/null) != "$wanted" ]] || return 0
  say "Installing the Python packages in environment/$1.txt..."
  "$VENV/bin/python" -m pip install --quiet --disable-pip-version-check \
    -r "$ROOT/environment/$1.txt" -c "$CONSTRAINTS" >&2 || fail "pip could not install environment/$1.txt."
  [[ $1 != notebook ]] || install_kernel
  printf '%s' "$wanted" >"$VENV/has-$1"
}

# JJava's own kernel would start whichever Java is on the PATH, without the toolkit. Ours takes its place.
install_kernel() {
  local kernels=$VENV/share/jupyter/kernels
  mkdir -p "$STATE/jjava" "$kernels/muskox"
  if [[ -d $kernels/java ]]; then
    cp "$kernels/java/jjava.jar" "$STATE/jjava/jjava.jar"
    rm -r "$kernels/java"
  fi
  cp "$ROOT/environment/kernel.json" "$kernels/muskox/kernel.json"
  ln -sf "$ROOT/muskox" "$kernels/muskox/muskox"
}

# need_python NAME...: makes sure that environment/NAME.txt is installed.
need_python() {
  local name
  for name in "$@"; do
    locked python install_requirements "$name"
  done
}
