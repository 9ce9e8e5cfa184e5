package weft.app.config;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Puts quotes around a name like {@code eth0.10} that opens a section. HOCON would read it as a
 * section inside {@code eth0}, where an empty {@code eth0 {}} beside it would vanish without a
 * trace. Only a key whose parent holds the user's own names is a name; any other, such as {@code
 * channels.36}, stays the path that HOCON takes it for.
 */
final class DottedNames {
  /** A long string, a comment, a key or value with any quoted parts, or punctuation. */
  private static final Pattern TOKEN =
      Pattern.compile(
          "\"{3}(?s:.*?)(?:\"{3,}|\\z)|(?:#|//).*"
              + "|(?<word>(?:\"(?:[^\"\\\\\n]|\\\\.)*+\"?|[^\\s{}\\[\\],:=\"#/]|/(?!/))++)"
              + "|[{}\\[\\],]");

  private static final Pattern NAME_IN_PARENT =
      Pattern.compile(
          "(?<![\\w-])(?<parent>[\\w-]++)\"?\\.(?<name>[A-Za-z][\\w-]{0,14}(?:\\.[0-9]{1,4}){1,2})$");

  private final Set<String> parents;
  private final Map<String, String> includedIn = new HashMap<>();
  private final StringBuilder quoted = new StringBuilder();

  /**
   * @param section the last key of the section that the text stands in; empty at the top
   * @param parents the last keys of the sections that hold names
   */
  DottedNames(String text, String section, Set<String> parents) {
    this.parents = parents;
    Deque<String> outer = new ArrayDeque<>();
    String inner = section;
    MatchResult word = null;
    int copied = 0;
    for (Matcher token = TOKEN.matcher(text); token.find(); ) {
      if (token.group().equals("{")) {
        outer.push(inner);
        int length = word == null ? 0 : nameLength(inner + "." + word.group());
        if (word != null && length > 0) {
          quoted.append(text, copied, word.end() - length).append('"');
          quoted.append(text, word.end() - length, word.end()).append('"');
          copied = word.end();
        }
        inner = word == null ? "" : lastKey(word.group());
      } else if (token.group().equals("}") && !outer.isEmpty()) {
        inner = outer.pop();
      } else if (word != null && word.group().equals("include")) {
        includedIn.put(token.group().replaceAll("^[a-z(]*+\"|\"\\)*+$", ""), inner);
      }
      word = token.start("word") < 0 ? null : token.toMatchResult();
    }
    quoted.append(text, copied, text.length());
  }

  String text() {
    return quoted.toString();
  }

  /** The last key of the section in which the text includes this file. */
  String sectionIncluding(String file) {
    return includedIn.getOrDefault(file, "");
  }

  private int nameLength(String path) {
    Matcher found = NAME_IN_PARENT.matcher(path);
    return found.find() && parents.contains(found.group("parent"))
        ? found.group("name").length()
        : 0;
  }

  /** Empty for one too long to be a parent, which is then not copied for each of its children. */
  private static String lastKey(String path) {
    String key = path.substring(path.lastIndexOf('.') + 1).replace("\"", "");
    return key.length() > 64 ? "" : key;
  }
}
