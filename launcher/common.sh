# shellcheck shell=bash
# Messages and locks for the launcher.

say() { printf '%s\n' "$*" >&2; }

fail() {
  say "Error: $*"
  exit 2
}

# locked NAME COMMAND...: two launchers started together must not build into the same folders.
locked() {
  mkdir -p "$STATE" || fail "Cannot write in $ROOT, where Muskox keeps its build."
  if command -v flock >/dev/null; then
    (
      flock 9
      "${@:2}" 9>&-
    ) 9>"$STATE/$1.lock"
  else
    "${@:2}"
  fi
}
