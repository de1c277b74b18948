# shellcheck shell=bash
# Builds the toolkit, with the system's Maven or with a private copy.

MAVEN_VERSION=3.9.16
MAVEN_SHA512=831a8591fe20c8243b1dbe7d71e3244f31d1665b0804b2e825e38cbbe5ce0cafb8338851f90780735568773e0a6cd07bbec107cda0b896b008b861075358b6f6
# A build ends too soon for the optimising compiler to pay for itself.
QUICK_JVM=-XX:TieredStopAtLevel=1
OWN_MAVEN=$STATE/apache-maven-$MAVEN_VERSION

download_maven() {
  [[ ! -d $OWN_MAVEN ]] || return 0
  local url=${MUSKOX_MAVEN_URL:-https://archive.apache.org/dist/maven/maven-3/$MAVEN_VERSION/binaries/apache-maven-$MAVEN_VERSION-bin.tar.gz}
  local draft=$STATE/maven-download sum
  say "Downloading Maven $MAVEN_VERSION..."
  rm -rf "$draft"
  mkdir -p "$draft"
  # The address may hold a password, so neither the tools nor the message show it.
  curl -fsL --retry 2 -o "$draft/maven.tar.gz" "$url" 2>/dev/null || wget -qO "$draft/maven.tar.gz" "$url" 2>/dev/null ||
    fail "Cannot download Maven. Install it, or set MUSKOX_MAVEN_URL to a copy of apache-maven-$MAVEN_VERSION-bin.tar.gz."
  sum=$({ sha512sum 2>/dev/null || shasum -a 512; } <"$draft/maven.tar.gz")
  [[ ${sum%% *} == "$MAVEN_SHA512" ]] || fail "The Maven download does not have the expected checksum."
  tar -xzf "$draft/maven.tar.gz" -C "$draft"
  mv "$draft/apache-maven-$MAVEN_VERSION" "$OWN_MAVEN"
  rm -rf "$draft"
}

# Sets MVN.
need_maven() {
  MVN=mvn
  if ! command -v mvn >/dev/null; then
    locked maven download_maven
    MVN=$OWN_MAVEN/bin/mvn
  fi
}

maven() {
  (cd "$ROOT" && MAVEN_OPTS="--enable-native-access=ALL-UNNAMED --sun-misc-unsafe-memory-access=allow $QUICK_JVM ${MAVEN_OPTS:-}" \
    "$MVN" --batch-mode --no-transfer-progress ${MODULES[@]+"${MODULES[@]/#/-P}"} "$@" </dev/null)
}

# The stamp has the time at which the build began, so an edit during the build counts as newer.
build_with() {
  rm -f "$STATE/built"
  printf '%s' "$ROOT" >"$STATE/building"
  maven "$@" || return
  echo " ${MODULES[*]:-} " >"$STATE/built-with"
  mv "$STATE/building" "$STATE/built"
}

is_built() {
  [[ -f $STATE/built && $(<"$STATE/built") == "$ROOT" && -f $ROOT/toolkit/cli/target/classpath.txt &&
    -z $(find "$ROOT/pom.xml" "$ROOT"/toolkit/*/pom.xml "$ROOT"/toolkit/*/src/main -newer "$STATE/built" -print -quit) ]] || return
  local jars jar module
  for module in cli ${MODULES[@]+"${MODULES[@]}"}; do
    [[ $module == cli ]] || { grep -qs " $module " "$STATE/built-with" && [[ -f $ROOT/toolkit/$module/target/classpath.txt ]]; } || return
    IFS=: read -ra jars <"$ROOT/toolkit/$module/target/classpath.txt" || true
    for jar in "${jars[@]}"; do
      [[ -f $jar ]] || return
    done
  done
}

build_if_stale() {
  is_built && return
  need_maven
  say "Building Muskox (a first build downloads about 270 MB${MODULES[*]:+, and more for ${MODULES[*]}})..."
  build_with --quiet -DskipTests package >"$STATE/build.log" 2>&1 || {
    tail -n 30 "$STATE/build.log" >&2
    fail "The build failed. Its whole log is in $STATE/build.log."
  }
}

need_build() { [[ $PACKAGED ]] || is_built || locked build build_if_stale; }
