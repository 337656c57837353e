package io.nearmiss.gateway;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.properties.HasName.Predicates.nameMatching;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaAccess;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import io.nearmiss.core.backend.opencl.Devices;
import io.nearmiss.core.marker.Internal;
import io.nearmiss.core.search.Mode;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Test;

class LayeringTest {
  private static final String API = "io.nearmiss";
  private static final String CORE = "io.nearmiss.core..";
  private static final String NODE = "io.nearmiss.node..";
  private static final String GATEWAY = "io.nearmiss.gateway..";

  /** The packages of {@code core}, lowest first, as in docs/architecture.md. */
  private static final List<String> FLOORS =
      List.of(
          ("marker sequence varint hit search backend io.cache io.read index io wavefront align "
                  + "textbook rank engine sample panel call finding report")
              .split(" "));

  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .withImportOption(location -> !location.contains("-tests.jar"))
          .importPackages(API);

  @Test
  void importsRunFromGatewayToNodeToCore() {
    noClasses()
        .that()
        .resideInAnyPackage(API, CORE)
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(NODE, GATEWAY, "akka..", "scala..", "picocli..")
        .check(CLASSES);
    noClasses()
        .that()
        .resideInAPackage(NODE)
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(GATEWAY, "akka.http..", "picocli..")
        .check(CLASSES);
  }

  @Test
  void noPackageOfCoreImportsOneAboveIt() {
    var upwards =
        CLASSES.stream()
            .filter(resideInAPackage(CORE))
            .flatMap(each -> each.getDirectDependenciesFromSelf().stream())
            .filter(use -> resideInAPackage(CORE).test(use.getTargetClass()))
            .filter(use -> floor(use.getTargetClass()) > floor(use.getOriginClass()));
    assertThat(upwards).isEmpty();
  }

  private static int floor(JavaClass type) {
    String name = type.getPackageName() + ".";
    return IntStream.range(0, FLOORS.size())
        .filter(floor -> name.startsWith("io.nearmiss.core." + FLOORS.get(floor) + "."))
        .findFirst()
        .orElseThrow(() -> new AssertionError(name + " has no place in the layout"));
  }

  @Test
  void stagesAfterTheSearchDoNotAskForItsMode() {
    noClasses()
        .that()
        .resideInAnyPackage(
            "..core.io..",
            "..core.rank..",
            "..node.pipeline..",
            "..node.ingest..",
            "..cluster.dispatch..",
            "..cluster.worker..",
            "..gateway.store..",
            "..gateway.summary..",
            "..gateway.results..")
        .should()
        .dependOnClassesThat()
        .belongToAnyOf(Mode.class)
        .check(CLASSES);
  }

  @Test
  void onlyTheBackEndChoosesAVectorWidthOrADevice() {
    noClasses()
        .that()
        .resideOutsideOfPackage("..core.backend..")
        .should()
        .accessFieldWhere(JavaAccess.Predicates.target(nameMatching("SPECIES_.*")))
        .orShould()
        .callMethod(Devices.class, "first")
        .orShould()
        .callMethod(Devices.class, "firstGpu")
        .check(CLASSES);
  }

  @Test
  void packagesHaveNoCycles() {
    slices().matching("io.(**)").should().beFreeOfCycles().check(CLASSES);
  }

  @Test
  void packagesAreNamedForTheirJob() {
    noClasses().should().resideInAnyPackage("..util..", "..common..").check(CLASSES);
  }

  @Test
  void everyPackageIsNullCheckedAndOnlyOneIsPublic() {
    assertThat(CLASSES.stream().map(JavaClass::getPackage).distinct())
        .allSatisfy(
            each -> {
              assertThat(each.isAnnotatedWith(NullMarked.class)).as(each.getName()).isTrue();
              assertThat(each.isAnnotatedWith(Internal.class))
                  .as(each.getName())
                  .isEqualTo(!each.getName().equals(API));
            });
  }
}
