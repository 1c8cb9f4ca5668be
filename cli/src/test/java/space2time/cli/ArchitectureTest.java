package space2time.cli;

import static com.tngtech.archunit.base.DescribedPredicate.describe;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaCall;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.Set;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("space2time");

  /** What a replay runs again. */
  private static final String[] REPLAYED = {
    "space2time.estimator", "space2time.filter", "space2time.flight"
  };

  /** The methods of Math whose last bit may differ between processors, and with the JIT. */
  private static final Set<String> INEXACT =
      Set.of(
          "sin", "cos", "tan", "asin", "acos", "atan", "atan2", "sinh", "cosh", "tanh", "exp",
          "expm1", "log", "log10", "log1p", "pow", "cbrt", "hypot", "random");

  /** Maven keeps the modules apart. */
  @Test
  void noPackagesFormACycle() {
    slices().matching("space2time.(**)").should().beFreeOfCycles().check(PRODUCT);
  }

  @Test
  void replayedLogicReadsNoClockAndGivesTheSameBitsEverywhere() {
    noClasses()
        .that()
        .resideInAnyPackage(REPLAYED)
        .should()
        .callMethodWhere(describe("a clock or an inexact function", ArchitectureTest::varies))
        .orShould()
        .dependOnClassesThat()
        .resideInAnyPackage("java.time..", "java.net..")
        .check(PRODUCT);
  }

  /** With two widths in one process, the JIT may box every vector and run twenty times slower. */
  @Test
  void vectorLoopsShareOneWidth() {
    noClasses()
        .should()
        .accessFieldWhere(
            describe(
                "a narrow species", access -> access.getName().matches("SPECIES_(64|128|256)")))
        .check(PRODUCT);
  }

  private static boolean varies(JavaCall<?> call) {
    String name = call.getName();
    return call.getTargetOwner().isEquivalentTo(Math.class)
        ? INEXACT.contains(name)
        : name.equals("nanoTime") || name.equals("currentTimeMillis");
  }
}
