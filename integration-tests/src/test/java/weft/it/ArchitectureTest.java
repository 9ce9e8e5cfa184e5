package weft.it;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses WEFT =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("weft");

  /** What each module may use besides itself. Any other is a plugin. */
  private static final Map<String, Set<String>> ALLOWED =
      Map.of("core", Set.of(), "linux", Set.of("core"), "app", Set.of("core", "linux"));

  @Test
  void modulesDependOnlyDownwardsAndPluginsNeverOnEachOther() {
    Set<String> modules = WEFT.stream().map(ArchitectureTest::module).collect(Collectors.toSet());
    assertThat(modules).contains("core", "linux", "app", "lab", "libra", "slca", "samer", "racarp");
    for (String module : modules) {
      Set<String> allowed = ALLOWED.getOrDefault(module, ALLOWED.keySet());
      String[] forbidden =
          modules.stream()
              .filter(other -> !other.equals(module) && !allowed.contains(other))
              .map(other -> "weft." + other + "..")
              .toArray(String[]::new);
      noClasses()
          .that()
          .resideInAPackage("weft." + module + "..")
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(forbidden)
          .check(WEFT);
    }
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
  void theCoreNamesNoModeAndItsPackagesFormNoCycle() {
    noClasses()
        .that()
        .resideOutsideOfPackage("weft.core.basic")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("weft.core.basic")
        .check(WEFT);
    slices().matching("weft.core.(*)").should().beFreeOfCycles().check(WEFT);
  }

  private static String module(JavaClass type) {
    return type.getPackageName().split("\\.")[1];
  }
}
