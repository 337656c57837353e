package io.nearmiss.gateway.cli.align;

import static java.nio.charset.StandardCharsets.US_ASCII;

import com.fasterxml.jackson.databind.JsonNode;
import io.nearmiss.core.align.AlignAlgorithm;
import io.nearmiss.core.align.Aligner;
import io.nearmiss.core.align.scoring.AlignSettings;
import io.nearmiss.core.align.scoring.Score;
import io.nearmiss.core.align.write.SequencePair;
import io.nearmiss.core.backend.Backend;
import io.nearmiss.gateway.cli.remote.ServerJob;
import io.nearmiss.gateway.cli.remote.ServerOptions;
import io.nearmiss.gateway.job.AlignmentSettings;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.http.HttpRequest.BodyPublisher;
import java.net.http.HttpRequest.BodyPublishers;

/** {@code align --server}: a pair's score from the server's diagonal-block actors. */
record RemoteAlignment(ServerOptions server, AlignSettings settings) {
  Score score(SequencePair pair) {
    if (pair.query().length == 0 || pair.target().length == 0) {
      // A server stores no empty reference, and there are no cells to share out.
      return new Aligner(settings.spec(), AlignAlgorithm.AUTO, Backend.SCALAR)
          .score(pair.query(), pair.target());
    }
    try (var job = new ServerJob(server)) {
      String query = job.upload("align-query", fasta(pair.query()));
      String target = job.upload("align-target", fasta(pair.target()));
      JsonNode done = job.run("/v1/alignments", AlignmentSettings.of(query, target, settings));
      return new Score(
          done.path("score").asLong(),
          done.path("queryEnd").asInt(),
          done.path("targetEnd").asInt());
    } catch (IOException e) {
      throw new UncheckedIOException(e.getMessage(), e);
    }
  }

  private static BodyPublisher fasta(byte[] letters) {
    return BodyPublishers.concat(
        BodyPublishers.ofString(">sequence\n", US_ASCII), BodyPublishers.ofByteArray(letters));
  }
}
