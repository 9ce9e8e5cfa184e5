# shellcheck shell=sh disable=SC2034,SC2154
# Sourced with $home set. Sets $java, $flags, $archive (the class-data archive that the daemon uses)
# and $layer (what the commands add to it).

if [ -n "${JAVA_HOME:-}" ] && [ -x "$JAVA_HOME/bin/java" ]; then
  java=$JAVA_HOME/bin/java
elif ! java=$(command -v java); then
  echo "weft: Java is missing; install version 17 or later (Debian: default-jre-headless)" >&2
  exit 1
fi
java=$(readlink -f "$java")
jdk=${java%/bin/java}

release=17
if [ -r "$jdk/release" ]; then
  while IFS='="' read -r key _ value _; do
    if [ "$key" = JAVA_VERSION ]; then release=${value%%[!0-9]*}; fi
  done <"$jdk/release"
fi
if [ "${release:-17}" -lt 17 ]; then
  echo "weft: $java is too old; install Java 17 or later, or point JAVA_HOME at it" >&2
  exit 1
fi

archive=$home/lib/${jdk##*/}.jsa
layer=${archive%.jsa}-commands.jsa

# An archive that no longer fits its JVM or jars only costs time, so the JVM may drop it silently.
# A relocated one would be copied into each daemon's memory and not shared.
flags="-XX:+UseSerialGC -XX:-UsePerfData -Xshare:auto -Xlog:disable
  -XX:+UnlockDiagnosticVMOptions -XX:ArchiveRelocationMode=0"
if [ "$release" -ge 22 ]; then
  flags="$flags --enable-native-access=ALL-UNNAMED"
fi
