#!/bin/bash
# Runs the formatter's check, the linters and every test. Arguments go to Maven.
# As root it first installs the Debian packages in .ci/packages. The tests that need root or a
# missing package skip, and are listed at the end; with CI=true they fail.
# With --quick it installs nothing, and leaves out the tests on real daemons, the fuzzers, and the
# two slowest classes.
set -euo pipefail
cd "$(dirname "$(readlink -f "$0")")"

quick=false
if [[ ${1:-} == --quick ]]; then
  quick=true
  shift
fi

missing=()
if ! $quick && command -v dpkg-query >/dev/null; then
  while read -r package _; do
    if [[ -n $package && $package != \#* ]] &&
      [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) != installed* ]]; then
      missing+=("$package")
    fi
  done <.ci/packages
  [[ -x ${JAVA_HOME:-}/bin/javac ]] || command -v javac >/dev/null || missing+=(default-jdk-headless)
  command -v mvn >/dev/null || missing+=(maven)
fi

if ((${#missing[@]} > 0 && EUID == 0)); then
  echo "Installing ${missing[*]}"
  # These packages are tools for the tests: none of their services may start on this machine.
  if [[ ! -e /usr/sbin/policy-rc.d ]]; then
    trap 'rm -f /usr/sbin/policy-rc.d' EXIT
    printf '#!/bin/sh\nexit 101\n' >/usr/sbin/policy-rc.d
    chmod +x /usr/sbin/policy-rc.d
  fi
  enabled() { systemctl list-unit-files --state=enabled --no-legend 2>/dev/null | cut -d' ' -f1 | sort; }
  before=$(enabled || true)
  apt-get update -qq
  DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends "${missing[@]}"
  # Nor at its next boot.
  comm -13 <(echo "$before") <(enabled || true) |
    { grep -E '^(babeld|bird|collectd|containerd|docker|iperf3|prometheus)' || true; } |
    xargs -r systemctl --quiet disable
  if [[ -n $(trap -p EXIT) ]]; then
    rm -f /usr/sbin/policy-rc.d
    trap - EXIT
  fi
elif ((${#missing[@]} > 0)); then
  echo "Some tests will skip. For all of them: sudo apt-get install ${missing[*]}"
fi

if ! command -v mvn >/dev/null; then
  echo "test.sh: the tests need a JDK (17 or later) and Maven; on Debian: sudo apt-get install default-jdk-headless maven" >&2
  exit 1
fi

skipped=()
if command -v shellcheck >/dev/null; then
  # Every shell script, known by its first line.
  find . \( -name .git -o -name target \) -prune -o -type f -size -100k \
    -exec awk 'FNR == 1 && /^#!.*[\/ ](ba)?sh$/ { print FILENAME } { nextfile }' {} + |
    xargs -d '\n' shellcheck --external-sources --source-path=SCRIPTDIR
else
  skipped+=("the check of the shell scripts: shellcheck is missing")
fi

# With its default heap, Maven spends much of a build with lint on collecting garbage.
export MAVEN_OPTS="-Xms1g -Xmn512m -XX:+UseTransparentHugePages ${MAVEN_OPTS:-}"
status=0
if $quick; then
  skipped+=("integration-tests, fuzz, daemon/linux, BerlinTest and SoapyDeviceTest: --quick leaves them out")
  mvn -B --no-transfer-progress -Plint,quick -T 1C clean test "$@" || status=$?
else
  # Modules are built side by side. The integration tests depend on all of the product, so they
  # start when it is assembled, and have the machine to themselves after the fuzzers' few seconds.
  mvn -B --no-transfer-progress -Plint,dist -T 1C clean verify "$@" || status=$?
fi

mapfile -t -O "${#skipped[@]}" skipped < <(
  find . -path '*/target/surefire-reports/TEST-*.xml' -exec cat {} + | awk -f .ci/skipped.awk | sort
)
if ((${#skipped[@]} > 0)); then
  printf '\nSkipped:\n'
  printf '  %s\n' "${skipped[@]}"
else
  printf '\nNothing was skipped.\n'
fi
exit "$status"
