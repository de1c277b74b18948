# shellcheck shell=sh
# Finds JDK 25, or downloads one. jdk.cmd does the same on Windows.

fail() {
  printf 'Error: %s\n' "$*" >&2
  exit 2
}

# Sets JAVA_HOME to the first of these folders that holds JDK 25.
take_jdk() {
  for candidate; do
    [ -x "$candidate/bin/javac" ] && [ -r "$candidate/release" ] || continue
    while read -r line || [ -n "$line" ]; do
      case $line in JAVA_VERSION=\"25[.\"]*)
        export JAVA_HOME="$candidate"
        return
        ;;
      esac
    done <"$candidate/release"
  done
  return 1
}

download_jdk() {
  platform=$(uname -s)-$(uname -m)
  own='Install JDK 25 yourself, and name its folder in MUSKOX_JAVA_HOME'
  while read -r pinned folder checksum url && [ "$pinned" != "$platform" ]; do :; done <"$ROOT/launcher/jdks.txt"
  [ "$pinned" = "$platform" ] || fail "Muskox needs JDK 25, and has no download for $platform. $own."
  # shellcheck disable=SC2015 # Either failure has the same message.
  mkdir -p "$jdks" && draft=$(mktemp -d "$jdks/.download-XXXXXX") || fail "Cannot write in $jdks. Set MUSKOX_CACHE to another folder."
  trap 'rm -rf "$draft"' EXIT
  trap 'exit 130' HUP INT TERM
  printf 'There is no JDK 25 here. Downloading Temurin %s (140 MB) into %s...\n' "${folder#jdk-}" "$jdks" >&2
  meter=--silent
  [ ! -t 2 ] || meter=--progress-bar
  # The address may hold a password, so neither the tools nor the message show it.
  if command -v curl >/dev/null; then
    curl -fL "$meter" --retry 2 --speed-limit 1 --speed-time 60 -o "$draft/archive" "${MUSKOX_JDK_URL:-$url}"
  elif command -v wget >/dev/null; then
    wget -qO "$draft/archive" "${MUSKOX_JDK_URL:-$url}" 2>/dev/null
  else
    "${MUSKOX_PYTHON:-python3}" -c 'import sys, urllib.request as web; web.urlretrieve(*sys.argv[1:])' \
      "${MUSKOX_JDK_URL:-$url}" "$draft/archive" 2>/dev/null
  fi || fail "Cannot download the JDK with curl, wget or Python. $own, or set MUSKOX_JDK_URL to a copy of ${url##*/}."
  sum=$({ sha256sum 2>/dev/null || shasum -a 256; } <"$draft/archive")
  [ "${sum%% *}" = "$checksum" ] || fail "The JDK's download does not have the expected checksum, so it is not used."
  tar -xzf "$draft/archive" -C "$draft" || fail "Cannot unpack the JDK in $jdks."
  # Another launcher may have got there first. Anything else in the way is a damaged copy.
  take_jdk "$jdks/$folder" "$jdks/$folder/Contents/Home" || { rm -rf "${jdks:?}/$folder" && mv "$draft/$folder" "$jdks"; }
  rm -rf "$draft"
  trap - EXIT HUP INT TERM
  take_jdk "$jdks/$folder" "$jdks/$folder/Contents/Home" || fail "The download holds no JDK 25. $own."
}

need_jdk() {
  if [ -n "${MUSKOX_JAVA_HOME:-}" ]; then
    take_jdk "$MUSKOX_JAVA_HOME" ||
      fail "Muskox needs JDK 25, and MUSKOX_JAVA_HOME names none. Unset it, and Muskox finds or downloads one."
    return
  fi
  ! take_jdk "${JAVA_HOME:-}" || return 0
  jdks=${MUSKOX_CACHE:-${XDG_CACHE_HOME:-${HOME:-}/.cache}/muskox}/jdk
  case $jdks in /*) ;; \~/*) jdks=$HOME/${jdks#\~/} ;; *) jdks=$PWD/$jdks ;; esac
  javac=$(readlink -f "$(command -v javac)" 2>/dev/null) || true
  mac=Library/Java/JavaVirtualMachines
  take_jdk "${javac%/bin/javac}" /usr/lib/jvm/* /usr/java/* /opt/java/* ~/.jdks/* ~/.sdkman/candidates/java/* \
    ~/.jbang/cache/jdks/* /"$mac"/*/Contents/Home ~/"$mac"/*/Contents/Home \
    /opt/homebrew/opt/openjdk*/libexec/openjdk.jdk/Contents/Home "$jdks"/* "$jdks"/*/Contents/Home || download_jdk
}
