package io.nearmiss.gateway.http;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DeletionTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"/announced/a.fq", "/inputs/a", "/inputs/a?firstMateBytes=15"})
  void aRequestWhoseRunIsDeletedMeanwhileIsToldThatItIsGone(String route) throws IOException {
    try (var server = new TestServer(folder)) {
      String run = server.api.openRun("{'reference':'genome','paired':true}");
      try (var request = RawRequest.onceAskedFor(server.api.base(), run + route)) {
        server.api.delete(run).is(204);
        request.send(Lab.fastq("r", "ACGT").repeat(2));
        assertThat(request.end()).isEqualTo(404);
      }
    }
  }
}
