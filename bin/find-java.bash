# shellcheck shell=bash
# Sourced by the launcher and by CI.

# Whether a folder holds Java 25 or later with the named tool. Reading a file beats starting a JVM.
is_java_25() {
  local line
  [[ -x $1/bin/$2 && -r $1/release ]] || return 1
  while IFS= read -r line; do
    [[ $line =~ ^JAVA_VERSION=\"([0-9]+) ]] && ((BASH_REMATCH[1] >= 25)) && return 0
  done <"$1/release"
  return 1
}

# find_java TOOL KIND sets java_home, or says how to get one and exits.
find_java() {
  local on_path
  java_home=${JAVA_HOME:-}
  is_java_25 "$java_home" "$1" && return
  on_path=$(command -v java) && on_path=$(readlink -f "$on_path") || on_path=
  for java_home in "${on_path%/bin/java}" /usr/lib/jvm/* /usr/java/* /opt/java/* /opt/*jdk* \
    /Library/Java/JavaVirtualMachines/*/Contents/Home /opt/homebrew/opt/openjdk*/libexec/*/Contents/Home \
    "${HOME:-}"/.sdkman/candidates/java/* "${HOME:-}"/.jdks/*; do
    is_java_25 "$java_home" "$1" && return
  done
  cat >&2 <<END
nearmiss: error: found no $2 25 or later. Set JAVA_HOME to one, or install one:
  apt install openjdk-25-jdk    (Debian 13, Ubuntu 24.04)
  brew install --cask temurin   (macOS)
  https://adoptium.net          (any system)
END
  exit 1
}
