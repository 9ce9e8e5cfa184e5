# Reads Surefire's XML reports, and prints each reason for skipping with the classes that gave it.
function attribute(name, text) {
  text = $0
  if (!sub(".* " name "=\"", "", text)) return ""
  sub(/".*/, "", text)
  return text
}

function note(reason, class) {
  sub(/.*\./, "", class)
  if (!((reason, class) in seen)) classes[reason] = classes[reason] ", " class
  seen[reason, class] = 1
}

# Surefire keeps no reason for a class that was skipped in its set-up.
/<testsuite .* tests="0"/ {
  note("the set-up lacks root or a program, which \"Skipping a test\" names above", attribute("name"))
}

/<testcase / {
  class = attribute("classname")
}

/<skipped/ {
  # A disabled test has a message, and an aborted one the first line of a stack trace.
  reason = attribute("message")
  if (reason == "") {
    reason = $0
    sub(/.*TestAbortedException: /, "", reason)
  }
  sub(/^Assumption failed: /, "", reason)
  sub(/.*==&gt; /, "", reason)
  note(reason, class)
}

END {
  for (reason in classes) print substr(classes[reason], 3) ": " reason
}
