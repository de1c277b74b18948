# shellcheck shell=bash
# Keeps a private Python environment, for the commands that need Jupyter or the test peers.

# A module is compiled when it is first imported, and not all of them at the install, so Python must keep the result.
unset PYTHONDONTWRITEBYTECODE

VENV=$STATE/python
CONSTRAINTS=$ROOT/environment/constraints.txt

find_python() {
  local python
  for python in ${PREFERRED_PYTHONS[@]+"${PREFERRED_PYTHONS[@]}"} ${MUSKOX_PYTHON:+"$MUSKOX_PYTHON"} python3 python3.{13,12,11}; do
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
  wanted=$(cat "$ROOT/environment/$1.txt" "$CONSTRAINTS" | cksum)
  [[ $(cat "$VENV/has-$1" 2>/dev/null) != "$wanted" ]] || return 0
  say "Installing the Python packages in environment/$1.txt..."
  "$VENV/bin/python" -m pip install --quiet --no-compile --disable-pip-version-check \
    -r "$ROOT/environment/$1.txt" -c "$CONSTRAINTS" >&2 || fail "pip could not install environment/$1.txt."
  printf '%s' "$wanted" >"$VENV/has-$1"
}

python_status() {
  local python
  python=$(find_python 2>/dev/null) || return 0
  if [[ -f $VENV/has-notebook ]]; then
    echo "$("$python" --version), with JupyterLab in $VENV"
  else
    echo "$("$python" --version); JupyterLab is installed on first use"
  fi
}

# need_python NAME...: makes sure that environment/NAME.txt is installed.
need_python() {
  local name
  for name in "$@"; do
    locked python install_requirements "$name"
  done
}

# need_own_python NAME: switches to an environment for a peer whose packages clash with the others'.
need_own_python() {
  VENV=$STATE/python-$1
  CONSTRAINTS=$ROOT/environment/$1.txt
  # Icechunk 2 needs Python 3.12.
  [[ $1 != icechunk ]] || PREFERRED_PYTHONS=(python3.{12,13} ~/.pyenv/versions/3.1[23].*/bin/python)
  need_python "$1"
}
