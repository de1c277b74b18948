# shellcheck shell=bash
# Takes the toolkit away from the checkout: into a Maven repository, or into an archive.

project_version() {
  local jars=("$ROOT"/toolkit/cli/target/muskox-cli-*.jar)
  local name=${jars[0]##*/muskox-cli-}
  echo "${name%.jar}"
}

install_artifacts() {
  need_maven
  locked build build_with --quiet -DskipTests "$@" install >&2 || fail "Maven could not install the toolkit."
  echo "Installed dev.muskox:muskox-notebook:$(project_version)"
}

# copy_jars CLASS_PATH FOLDER: two libraries may have jars of the same name, and their order must stay.
copy_jars() {
  local jars index
  mkdir -p "$2"
  IFS=: read -ra jars <<<"$1"
  for index in "${!jars[@]}"; do
    cp "${jars[index]}" "$2/$(printf '%03d' "$index")-${jars[index]##*/}"
  done
}

# The native libraries are this platform's, so its name is part of the archive's.
build_archive() {
  need_build
  local name module draft archive
  name=muskox-$(project_version)
  mkdir -p "$1" || fail "Cannot write in $1."
  archive=$1/$name-$(uname -s | tr '[:upper:]' '[:lower:]')-$(uname -m).tar.gz
  draft=$(mktemp -d "$1/.muskox-XXXXXX")
  # shellcheck disable=SC2064 # The variable is gone by the time of the exit.
  trap "rm -rf $(printf '%q' "$draft")" EXIT
  mkdir -p "$draft/$name"/{bin,lib,scripts}
  cp "$ROOT/muskox" "$draft/$name/bin"
  cp -R "$ROOT"/{README.md,LICENSE,docs,environment,launcher,notebooks} "$draft/$name"
  cp -R "$ROOT"/scripts/{benchmarks,jbang} "$draft/$name/scripts"
  copy_jars "$(MUSKOX_DEVICE=cpu base_path)" "$draft/$name/lib"
  for module in ${MODULES[@]+"${MODULES[@]}"}; do
    copy_jars "$(module_path "$module")" "$draft/$name/lib/$module"
  done
  tar -cf - -C "$draft" --exclude __pycache__ --exclude .ipynb_checkpoints "$name" | gzip -1 >"$draft/archive"
  mv "$draft/archive" "$archive"
  echo "$archive"
}
