# shellcheck shell=bash
# The optional modules, which are built and loaded only when --with or MUSKOX_WITH names them.

OPTIONAL_MODULES=(atoms spark)

# Sets MODULES.
choose_modules() {
  local module
  MODULES=()
  for module in $(tr , ' ' <<<"${MUSKOX_WITH:-}" | tr -cd 'a-z '); do
    [[ " ${OPTIONAL_MODULES[*]} " == *" $module "* ]] || fail "There is no module \"$module\". Available: ${OPTIONAL_MODULES[*]}."
    [[ ! $PACKAGED || -d $ROOT/lib/$module ]] || fail "This archive was built without $module. Build one with: muskox --with $module package"
    has_module "$module" || MODULES+=("$module")
  done
}

# wants_atoms COMMAND ARGUMENT...: some commands need the module without being told.
wants_atoms() {
  local file
  [[ ${1:-} != atoms ]] || return 0
  for file in "${@:2}"; do
    [[ $1 != bench || ! $file =~ ^(atoms|omol)$ ]] || return 0
    [[ $1 != run || ! $file =~ \.(java|jsh|ipynb)$ ]] || ! grep -qsF -e dev.muskox.atoms. -- "$file" || return 0
  done
  return 1
}

has_module() { [[ " ${MODULES[*]:-} " == *" $1 "* ]]; }

# The module's own jar, and then its libraries.
module_path() {
  if [[ $PACKAGED ]]; then
    printf '%s:' "$ROOT/lib/$1"/*.jar | sed 's/:$//'
  else
    printf '%s:' "$ROOT/toolkit/$1/target/muskox-$1"-*.jar
    # Spark's own logging would fill the terminal, and the toolkit has a logger already.
    tr : '\n' <"$ROOT/toolkit/$1/target/classpath.txt" | grep -v -e /log4j-slf4j2-impl- -e /muskox-[^/]*$ |
      grep -vxFf <(tr : '\n' <"$ROOT/toolkit/cli/target/classpath.txt") | paste -sd: -
  fi
}

# What a Spark cluster lacks: the toolkit, without Spark's libraries.
toolkit_path() {
  local module path
  printf '%s' "$(base_path)"
  for module in ${MODULES[@]+"${MODULES[@]}"}; do
    path=$(module_path "$module")
    [[ $module != spark ]] || path=${path%%:*}
    printf ':%s' "$path"
  done
}

class_path() {
  toolkit_path
  ! has_module spark || printf ':%s' "$(module_path spark | cut -d: -f2-)"
}
