# Reads Surefire's XML reports, and prints each reason for skipping with the classes that gave it.
function attribute(name, text) {
  text = $0
  if (!sub(".* " name "=\"", "", text)) return ""
  sub(/".*/, "", text)
  return text
}

/<testcase / {
  class = attribute("classname")
  sub(/.*\./, "", class)
}

/<skipped/ {
  # A disabled test has a message, and an aborted one the first line of a stack trace.
  reason = attribute("message")
  if (reason == "") {
    reason = $0
    sub(/.*TestAbortedException: /, "", reason)
  }
  sub(/^Assumption failed: /, "", reason)
  if (!((reason, class) in seen)) classes[reason] = classes[reason] ", " class
  seen[reason, class] = 1
}

END {
  for (reason in classes) print substr(classes[reason], 3) ": " reason
}
