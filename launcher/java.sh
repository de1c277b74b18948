# shellcheck shell=bash
# Finds JDK 25 and starts Java with the toolkit's options.

VECTORS=--add-modules=jdk.incubator.vector

is_jdk_25() { [[ -x $1/bin/javac ]] && grep -qs '^JAVA_VERSION="25[."]' "$1/release"; }

jdk_install_command() {
  if [[ $OSTYPE == darwin* ]]; then
    echo "brew install --cask temurin@25"
  elif command -v dnf >/dev/null; then
    echo "sudo dnf install java-25-openjdk-devel"
  elif apt-cache show openjdk-25-jdk-headless >/dev/null 2>&1; then
    echo "sudo apt-get install openjdk-25-jdk-headless"
  else
    echo "curl -fsSL https://api.adoptium.net/v3/binary/latest/25/ga/linux/$(uname -m | sed s/x86_64/x64/)/jdk/hotspot/normal/eclipse | (mkdir -p ~/.jdks && tar -xzC ~/.jdks)"
  fi
}

# Sets JAVA_HOME. MUSKOX_JAVA_HOME, if set, is the only place looked at.
need_jdk() {
  local candidates=("${MUSKOX_JAVA_HOME:-}") candidate javac
  if [[ -z ${MUSKOX_JAVA_HOME:-} ]]; then
    javac=$(readlink -f "$(command -v javac)" 2>/dev/null) || true
    candidates=("${JAVA_HOME:-}" "${javac%/bin/javac}" /usr/lib/jvm/* /usr/java/* /opt/java/* ~/.jdks/*
      ~/.sdkman/candidates/java/* ~/.jbang/cache/jdks/* {,~}/Library/Java/JavaVirtualMachines/*/Contents/Home
      /opt/homebrew/opt/openjdk*/libexec/openjdk.jdk/Contents/Home)
  fi
  for candidate in "${candidates[@]}"; do
    if is_jdk_25 "$candidate"; then
      export JAVA_HOME=$candidate
      return
    fi
  done
  fail "Muskox needs JDK 25, and found none${MUSKOX_JAVA_HOME:+ in MUSKOX_JAVA_HOME}. Install it with: $(jdk_install_command)"
}

has_gpu() { [[ ${MUSKOX_DEVICE:-} != cpu ]] && nvidia-smi -L 2>/dev/null | grep -q '^GPU'; }

base_path() {
  local path
  if [[ $PACKAGED ]]; then
    path=$(printf '%s:' "$ROOT"/lib/*.jar)
    path=${path%:}
  else
    path=$(printf '%s:' "$ROOT"/toolkit/cli/target/muskox-cli-*.jar)$(<"$ROOT/toolkit/cli/target/classpath.txt")
  fi
  if has_gpu; then
    # DJL prefers a bundled PyTorch, which is for the CPU. Without one it downloads the CUDA build.
    path=$(tr : '\n' <<<"$path" | grep -v pytorch-native-cpu- | paste -sd: -)
  fi
  printf '%s' "$path"
}

# The classes of the JDK's compiler, parsed in advance. Each JDK needs its own, and Java ignores one that does not fit.
class_archive() { echo "$STATE/classes-${JAVA_HOME//[^A-Za-z0-9]/-}.jsa"; }

make_class_archive() {
  local archive draft
  archive=$(class_archive)
  [[ ! -f $archive || $JAVA_HOME/release -nt $archive ]] || return 0
  draft=$archive.$$
  "$JAVA_HOME/bin/jshell" "-J-XX:ArchiveClassesAtExit=$draft" -J-XX:+UseParallelGC -J-Xlog:disable --execution local - \
    <<<'var sum = Stream.of(1, 2).map(n -> "" + n).toList(); sum.size()' >/dev/null 2>&1 || true
  # An empty file records the failure, so that it is not tried at every start.
  mv -f "$draft" "$archive" 2>/dev/null || : >"$archive"
}

run_java() {
  local options=(--enable-native-access=ALL-UNNAMED --sun-misc-unsafe-memory-access=allow -XX:+UseParallelGC
    -XX:MaxRAMPercentage=60 -Dstdout.encoding=UTF-8 -Dstderr.encoding=UTF-8 "-Dmuskox.launcher=$LAUNCHER"
    "-Dmuskox.python=$STATE/python")
  if has_module spark; then
    options+=("-Dmuskox.jars=$(toolkit_path)" --add-opens=java.base/{java.lang,java.lang.invoke,java.nio,java.util,sun.nio.ch}"=ALL-UNNAMED")
  fi
  # Java warns of this module at each start, so only the programs that may run dynamics get it.
  if has_module atoms; then
    options+=("-Dmuskox.vectors=$VECTORS")
    [[ ! ${command:-} =~ ^(kernel|bench)$ ]] || options+=("$VECTORS")
  fi
  [[ ! -s $(class_archive) ]] || options+=("-XX:SharedArchiveFile=$(class_archive)" '-Xlog:cds*=off,aot*=off')
  [[ ! -t 2 ]] || options+=(-Dmuskox.terminal=true)
  # Java decodes file names by the locale, and cron or a container often has an ASCII one.
  if [[ $OSTYPE == linux* && $(locale charmap 2>/dev/null) != UTF-8 ]]; then
    export LC_ALL=C.UTF-8
  fi
  # shellcheck disable=SC2086 # The variable holds several options.
  exec "$JAVA_HOME/bin/java" "${options[@]}" ${MUSKOX_JAVA_OPTIONS:-} "$@"
}
