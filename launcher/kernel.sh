# shellcheck shell=bash
# The Jupyter kernel: JJava from its Python package, started with the toolkit.

# Holds kernels/java as the package brings it.
STOCK_KERNEL=$STATE/jjava

# JJava's own kernel would start whichever Java is on the PATH, without the toolkit, so it is moved out of the list.
set_aside_stock_kernel() {
  local installed=$VENV/share/jupyter/kernels/java
  if [[ ! -d $installed && ! -d $STOCK_KERNEL/kernels/java ]]; then
    rm -f "$VENV/has-kernel"
    "$VENV/bin/python" -m pip uninstall --quiet --yes jjava >&2
    install_requirements kernel
  fi
  if [[ -d $installed ]]; then
    rm -rf "$STOCK_KERNEL"
    mkdir -p "$STOCK_KERNEL/kernels"
    mv "$installed" "$STOCK_KERNEL/kernels/java"
  fi
}

need_kernel() {
  need_python kernel
  locked python set_aside_stock_kernel
  make_class_archive
}

# write_kernel_spec DATA_FOLDER: the spec names a link beside itself, so no path has to be written into JSON.
write_kernel_spec() {
  local folder=$1/kernels/muskox
  cmp -s "$ROOT/environment/kernel.json" "$folder/kernel.json" && [[ $(readlink "$folder/muskox") == "$LAUNCHER" ]] && return
  { mkdir -p "$folder" && ln -sf "$LAUNCHER" "$folder/muskox" && cp "$ROOT/environment/kernel.json" "$folder/.draft" &&
    mv -f "$folder/.draft" "$folder/kernel.json"; } 2>/dev/null || fail "Cannot write in $folder."
}

need_jupyter() {
  need_kernel
  need_python notebook
  locked python write_kernel_spec "$VENV/share/jupyter"
}

register_kernel() {
  local data=${XDG_DATA_HOME:-$HOME/.local/share}/jupyter
  [[ $OSTYPE != darwin* ]] || data=$HOME/Library/Jupyter
  data=${JUPYTER_DATA_DIR:-$data}
  if [[ $# == 2 && $1 == --prefix ]]; then
    data=$2/share/jupyter
  elif (($#)); then
    fail "install-kernel takes only --prefix FOLDER."
  fi
  need_build
  need_kernel
  write_kernel_spec "$data"
  echo "Installed the kernel \"Java (Muskox)\" in $data/kernels/muskox"
}

run_kernel() {
  local jar=$STOCK_KERNEL/kernels/java/jjava.jar
  [[ -f $jar ]] || need_kernel
  export JJAVA_COMPILER_OPTS="-Xlint:deprecation ${JJAVA_COMPILER_OPTS:-}"
  # An interrupt reaches a compiled loop only at a safepoint, and by default our collector leaves them out of some.
  JJAVA_CLASSPATH=$(class_path) run_java --add-opens jdk.jshell/jdk.jshell=ALL-UNNAMED \
    -XX:+UseCountedLoopSafepoints -XX:LoopStripMiningIter=1000 \
    "-Djava.util.logging.config.file=$ROOT/environment/logging.properties" -jar "$jar" "$@"
}
