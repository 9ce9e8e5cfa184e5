package weft.it;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static java.util.Map.entry;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.Dependency;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.library.dependencies.SliceAssignment;
import com.tngtech.archunit.library.dependencies.SliceIdentifier;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses WEFT =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("weft");

  /** Packages do not tell the module, since the API keeps its released class names. */
  private static final Pattern HOME =
      Pattern.compile("/weft-(\\w+)-[^/]*\\.jar!|/(\\w+)/target/classes/");

  /** What each module may use besides itself and the API. */
  private static final Map<String, Set<String>> ALLOWED =
      Map.ofEntries(
          entry("api", Set.of()),
          entry("core", Set.of()),
          entry("linux", Set.of()),
          entry("app", Set.of("core", "linux")),
          entry("libra", Set.of()),
          entry("slca", Set.of()),
          entry("samer", Set.of()),
          entry("racarp", Set.of()),
          entry("nl80211", Set.of("linux")),
          entry("sdr", Set.of("linux")),
          entry("pcap", Set.of()),
          entry("status", Set.of()),
          entry("topology", Set.of("app")),
          entry("simulator", Set.of("core", "app", "topology")),
          entry("lab", Set.of("core", "linux", "app", "topology", "simulator")),
          entry("packaging", Set.of("core", "app")));

  private static final Map<String, String> MODULES =
      WEFT.stream().collect(Collectors.toMap(JavaClass::getName, ArchitectureTest::home));

  @Test
  void eachModuleUsesOnlyWhatItMay() {
    assertThat(Set.copyOf(MODULES.values())).isEqualTo(ALLOWED.keySet());
    Stream<String> trespasses =
        WEFT.stream()
            .flatMap(type -> type.getDirectDependenciesFromSelf().stream())
            .filter(use -> !allowed(use.getOriginClass(), use.getTargetClass()))
            .map(Dependency::getDescription);
    assertThat(trespasses).isEmpty();
  }

  @Test
  void noPackagesFormACycle() {
    slices().matching("weft.(**)").should().beFreeOfCycles().check(WEFT);
  }

  @Test
  void theClassesOfLinkSensingFormNoCycle() {
    SliceAssignment topLevelClasses =
        new SliceAssignment() {
          @Override
          public SliceIdentifier getIdentifierOf(JavaClass type) {
            return type.getPackageName().equals("weft.core.link")
                ? SliceIdentifier.of(type.getName().replaceFirst("\\$.*", ""))
                : SliceIdentifier.ignore();
          }

          @Override
          public String getDescription() {
            return "the top-level classes of weft.core.link";
          }
        };
    slices().assignedFrom(topLevelClasses).should().beFreeOfCycles().check(WEFT);
  }

  @Test
  void theCoreDoesNoIoAndKeepsNoTimeOfItsOwn() {
    classes()
        .that()
        .resideInAPackage("weft.core..")
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage(
            "",
            "weft.core..",
            "java.lang..",
            "java.util..",
            "java.math",
            "java.time",
            "java.nio",
            "java.nio.charset",
            "java.io",
            "java.security",
            "javax.crypto..",
            "com.typesafe.config",
            "org.jspecify..")
        .check(WEFT);
    noClasses()
        .that()
        .resideInAPackage("weft.core..")
        .should()
        .dependOnClassesThat(
            DescribedPredicate.describe(
                "do I/O, read a clock or start threads",
                used ->
                    used.getName()
                        .matches(
                            "java\\.io\\.(?!.*Exception$).*|java\\.lang\\.(Thread|Process.*|Runtime)|java\\.time\\.(?!Duration$).*"
                                + "|java\\.util\\.concurrent\\.(.*Executor.*|ThreadLocalRandom)")))
        .orShould()
        .callMethod(System.class, "nanoTime")
        .orShould()
        .callMethod(System.class, "currentTimeMillis")
        .orShould()
        .callMethod(Math.class, "random")
        .check(WEFT);
  }

  @Test
  void theCoreNamesNoMode() {
    noClasses()
        .that()
        .resideOutsideOfPackage("weft.core.basic")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("weft.core.basic")
        .check(WEFT);
  }

  private static boolean allowed(JavaClass user, JavaClass used) {
    String from = MODULES.get(user.getName());
    String to = MODULES.getOrDefault(used.getBaseComponentType().getName(), from);
    return to.equals(from) || to.equals("api") || ALLOWED.get(from).contains(to);
  }

  private static String home(JavaClass type) {
    Matcher found = HOME.matcher(type.getSource().orElseThrow().getUri().toString());
    assertThat(found.find()).as("the module of " + type.getName()).isTrue();
    return Objects.requireNonNullElse(found.group(1), found.group(2));
  }
}
