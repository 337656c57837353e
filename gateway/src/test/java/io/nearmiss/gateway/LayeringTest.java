package io.nearmiss.gateway;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import io.nearmiss.core.marker.Internal;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Test;

class LayeringTest {
  private static final String API = "io.nearmiss";
  private static final String CORE = "io.nearmiss.core..";
  private static final String NODE = "io.nearmiss.node..";
  private static final String GATEWAY = "io.nearmiss.gateway..";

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
