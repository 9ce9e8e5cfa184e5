package weft.it.released;

import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import weft.app.plugin.CommandPlugin;
import weft.app.plugin.ServicePlugin;
import weft.app.plugin.SocketOption;
import weft.core.mode.Mode;
import weft.core.mode.ModePlugin;
import weft.core.report.Refusal;
import weft.core.spectrum.SourcePlugin;
import weft.core.virtual.Medium;
import weft.core.wire.Dissector;

/** What a plugin can compile against: the interfaces, the virtual mesh, and all that they name. */
final class Signatures {
  /** A plugin implements these, so one more abstract method in them breaks it too. */
  private static final List<Class<?>> IMPLEMENTED =
      List.of(
          ModePlugin.class,
          ModePlugin.Setup.class,
          Mode.class,
          SourcePlugin.class,
          SourcePlugin.Source.class,
          CommandPlugin.class,
          ServicePlugin.class,
          ServicePlugin.Service.class,
          Dissector.class,
          Medium.class);

  private static final Pattern OWN_TYPE = Pattern.compile("\\bweft(\\.[a-z0-9]+)+\\.[A-Z][\\w$]*");

  private Signatures() {}

  static SortedSet<String> all() throws ClassNotFoundException {
    Deque<Class<?>> open = new ArrayDeque<>(IMPLEMENTED);
    open.addAll(List.of(SocketOption.class, Refusal.class));
    new ClassFileImporter().importPackages("weft.core.virtual").forEach(c -> open.add(c.reflect()));
    Set<Class<?>> seen = new HashSet<>();
    SortedSet<String> lines = new TreeSet<>();
    while (!open.isEmpty()) {
      Class<?> type = open.poll();
      if (visible(type.getModifiers()) && seen.add(type)) {
        open.addAll(List.of(type.getClasses()).stream().filter(Signatures::own).toList());
        for (String line : describe(type).toList()) {
          lines.add(line.replace("java.lang.", ""));
          for (var named : OWN_TYPE.matcher(line).results().toList()) {
            open.add(Class.forName(named.group(), false, type.getClassLoader()));
          }
        }
      }
    }
    return lines;
  }

  /** The methods that a plugin must write. */
  static SortedSet<String> duties() {
    return IMPLEMENTED.stream()
        .flatMap(
            type ->
                Stream.of(type.getMethods())
                    .filter(method -> Modifier.isAbstract(method.getModifiers()))
                    .map(
                        method ->
                            (type.getName() + " " + member(method)).replace("java.lang.", "")))
        .collect(Collectors.toCollection(TreeSet::new));
  }

  private static Stream<String> describe(Class<?> type) {
    Stream<String> supertypes =
        Stream.concat(
                Stream.ofNullable(type.getGenericSuperclass()),
                Stream.of(type.getGenericInterfaces()))
            .map(Type::getTypeName)
            .filter(name -> !name.matches("java\\.lang\\.(Object|Record)"))
            .map(name -> "is " + name);
    Stream<String> members =
        Stream.<Member[]>of(type.getConstructors(), type.getMethods(), type.getFields())
            .flatMap(Arrays::stream)
            .filter(member -> own(member.getDeclaringClass()) && !member.isSynthetic())
            .filter(member -> !member.getName().matches("equals|hashCode|toString"))
            .map(Signatures::member);
    return Stream.of(Stream.of(type.isInterface() ? "interface" : "class"), supertypes, members)
        .flatMap(part -> part)
        .map(line -> type.getName() + " " + line);
  }

  private static String member(Member member) {
    String prefix = Modifier.isStatic(member.getModifiers()) ? "static " : "";
    if (member instanceof Field field) {
      return prefix + field.getName() + ": " + field.getGenericType().getTypeName();
    }
    String parameters =
        Stream.of(((Executable) member).getGenericParameterTypes())
            .map(Type::getTypeName)
            .collect(Collectors.joining(", ", "(", ")"));
    return member instanceof Method method
        ? prefix
            + method.getName()
            + parameters
            + ": "
            + method.getGenericReturnType().getTypeName()
        : "new" + parameters;
  }

  private static boolean own(Class<?> type) {
    return type.getName().startsWith("weft.");
  }

  private static boolean visible(int modifiers) {
    return Modifier.isPublic(modifiers) || Modifier.isProtected(modifiers);
  }
}
