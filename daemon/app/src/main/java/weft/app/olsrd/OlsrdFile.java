package weft.app.olsrd;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import weft.app.olsrd.Keyword.Place;
import weft.core.settings.SettingsException;

/**
 * Parses olsrd's grammar, and forgives the slips that leave no doubt: letter case, missing or
 * single quotes, a missing empty block, and the punctuation of other formats.
 */
final class OlsrdFile {
  private static final int MAX_WORD = 1000;
  private static final Pattern TOKEN =
      Pattern.compile(
          "(?<comment>(?:#|//).*)|\"(?<double>[^\"]*)\""
              + "|['\u2018](?<single>[^'\u2018\u2019]*)['\u2019]"
              + "|(?<bare>[{}\"]|(?:[^\\s{}\"#=;,]|,(?=[0-9]))++)");

  /** The heading of a section, such as [olsrv2] or [interface=wlan0]. */
  private static final Pattern OLSRD2_SECTION = Pattern.compile("\\s*+\\[\\w++(=[^]]*+)?]");

  private record Token(String text, boolean quoted, int line) {
    boolean is(String mark) {
      return !quoted && text.equals(mark);
    }

    boolean brace() {
      return is("{") || is("}");
    }

    Optional<Keyword> keyword() {
      return quoted ? Optional.empty() : Keyword.find(text);
    }
  }

  private final String file;
  private final Deque<Token> tokens = new ArrayDeque<>();

  private OlsrdFile(String file) {
    this.file = file;
  }

  /** Throws a {@link SettingsException} with the line and the cause. */
  static List<Statement> parse(String file, String text) {
    OlsrdFile parser = new OlsrdFile(file);
    int line = 0;
    for (String each : text.lines().toList()) {
      line++;
      parser.scan(each, line);
    }
    List<Statement> all = new ArrayList<>();
    while (!parser.tokens.isEmpty()) {
      all.add(parser.statement(Place.TOP));
    }
    return all;
  }

  private void scan(String text, int line) {
    if (OLSRD2_SECTION.matcher(text).lookingAt()) {
      throw error(
          line,
          "this is the format of olsrd2, whose OLSRv2 Weft does not speak, so the two cannot peer;"
              + " write a weft.conf anew, and move the whole mesh at once");
    }
    Matcher match = TOKEN.matcher(text);
    while (match.find() && match.group("comment") == null) {
      String bare = match.group("bare");
      if ("\"".equals(bare)) {
        throw error(line, "a quote is not closed; add the missing \"");
      }
      String quoted = match.group(match.group("double") == null ? "single" : "double");
      String word = bare == null ? quoted : bare;
      if (word.length() > MAX_WORD) {
        throw error(line, "a word has over " + MAX_WORD + " characters; is this an olsrd.conf?");
      }
      tokens.add(new Token(word, bare == null, line));
    }
  }

  private Statement statement(Place place) {
    Token first = tokens.remove();
    Keyword keyword = first.keyword().orElseThrow(() -> unknown(first));
    if (keyword.place() != place) {
      throw error(
          first.line(),
          keyword.name()
              + " belongs "
              + keyword.place().where()
              + "; move it, or see whether a brace is missing above");
    }
    List<String> values = new ArrayList<>();
    while (values.size() < keyword.maxValues()
        && isValue(first, values.size() < keyword.minValues())) {
      values.add(tokens.remove().text());
    }
    if (values.size() < keyword.minValues()) {
      throw error(first.line(), keyword.name() + " lacks a value; add it, or remove the line");
    }
    if (isValue(first, false)) {
      throw error(
          first.line(),
          "\"%s\" is one value too many for %s; remove it, or put # before it"
              .formatted(tokens.element().text(), keyword.name()));
    }
    List<Statement> body = keyword.block().map(inner -> block(first, inner)).orElse(List.of());
    return new Statement(file, first.line(), keyword.name(), values, body);
  }

  private boolean isValue(Token keyword, boolean required) {
    Token next = tokens.peek();
    if (next == null || next.brace()) {
      return false;
    }
    boolean sameLine = next.line() == keyword.line();
    return next.quoted()
        || (required && sameLine)
        || (next.keyword().isEmpty() && (required || sameLine));
  }

  private List<Statement> block(Token owner, Place place) {
    List<Statement> body = new ArrayList<>();
    if (!take("{")) {
      return body;
    }
    while (!take("}")) {
      Token next = tokens.peek();
      if (next == null || next.keyword().filter(word -> word.place() == Place.TOP).isPresent()) {
        throw error(
            owner.line(),
            "the block of %s is not closed; add } %s"
                .formatted(
                    owner.text(), next == null ? "at the end" : "before line " + next.line()));
      }
      body.add(place == Place.PREFIXES ? network() : statement(place));
    }
    return body;
  }

  /** An address and its mask or length, in one to three words. */
  private Statement network() {
    Token first = tokens.remove();
    StringBuilder text = new StringBuilder(first.text().strip());
    while (text.length() <= MAX_WORD
        && !text.toString().matches("[^\\s/]+[\\s/]+[^\\s/].*")
        && continues(first)) {
      text.append(' ').append(tokens.remove().text());
    }
    return new Statement(file, first.line(), "", List.of(text.toString()), List.of());
  }

  private boolean continues(Token first) {
    Token next = tokens.peek();
    return next != null
        && !next.brace()
        && (next.line() == first.line() || next.text().startsWith("255."));
  }

  private boolean take(String mark) {
    boolean there = !tokens.isEmpty() && tokens.element().is(mark);
    if (there) {
      tokens.remove();
    }
    return there;
  }

  private SettingsException unknown(Token token) {
    if (token.brace()) {
      return error(
          token.line(),
          "this " + token.text() + " belongs to no block; remove it, or add its pair");
    }
    String cure =
        token.is("config")
            ? "for OpenWrt's format, import the file that it makes, /var/etc/olsrd.conf"
            : Keyword.nearest(token.text())
                .map(near -> "did you mean \"" + near + "\"?")
                .orElse("put # before it, or see whether a brace is missing above");
    return error(token.line(), "\"" + token.text() + "\" is not a setting of olsrd; " + cure);
  }

  private SettingsException error(int line, String causeAndCure) {
    return new SettingsException(file + ":" + line + ": " + causeAndCure);
  }
}
