package io.nearmiss.node.cluster.wavefront;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import akka.actor.testkit.typed.javadsl.ActorTestKit;
import akka.actor.typed.ActorRef;
import akka.actor.typed.receptionist.Receptionist;
import com.typesafe.config.ConfigFactory;
import io.nearmiss.core.align.AlignAlgorithm;
import io.nearmiss.core.align.AlignWavefront;
import io.nearmiss.core.align.Aligner;
import io.nearmiss.core.align.scoring.AlignMode;
import io.nearmiss.core.align.scoring.AlignSpec;
import io.nearmiss.core.align.scoring.Gap;
import io.nearmiss.core.align.scoring.MatrixFile;
import io.nearmiss.core.align.scoring.Scoring;
import io.nearmiss.core.backend.Backend;
import io.nearmiss.core.engine.Planner;
import io.nearmiss.core.hit.HitBatch;
import io.nearmiss.core.index.ReferenceSource;
import io.nearmiss.core.search.Mode;
import io.nearmiss.core.search.Search;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.search.Setting;
import io.nearmiss.core.sequence.Alphabet;
import io.nearmiss.core.sequence.Reference;
import io.nearmiss.core.sequence.SequenceBatch;
import io.nearmiss.core.wavefront.BoundaryCells;
import io.nearmiss.core.wavefront.WindowWavefront;
import io.nearmiss.node.cluster.wavefront.BandProtocol.Open;
import io.nearmiss.node.pipeline.KernelThreads;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** One actor system, in which every message is serialized as if it crossed the network. */
@Timeout(180)
class WavefrontTest {
  private static final Duration PATIENCE = Duration.ofMinutes(1);
  private static final ActorTestKit KIT =
      ActorTestKit.create(
          KernelThreads.config(2)
              .withFallback(
                  ConfigFactory.parseString(
                      """
                      akka.log-dead-letters = off
                      akka.actor.testkit.typed.timefactor = 20
                      akka.actor {
                        serialize-messages = on
                        serialization-bindings."io.nearmiss.node.message.ClusterMessage" = jackson-cbor
                        no-serialization-verification-needed-class-prefix += "io.nearmiss.node.cluster.wavefront.BandDirector"
                      }
                      """))
              .withFallback(ConfigFactory.defaultReference())
              .resolve());

  private final List<ActorRef<Open>> hosts = new ArrayList<>();

  @AfterEach
  void stopHosts() {
    setHosts(0);
  }

  @AfterAll
  static void stopSystem() {
    KIT.shutdownTestKit();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 12, 63, 64, 65, 127, 128, 129, 300})
  void givesTheWindowSearchsRowsForAnyBlocksAndStrips(int window) throws Exception {
    var random = new Random(window);
    for (int round = 0; round < 4; round++) {
      String model = letters(random, window + 60);
      var spec =
          SearchSpec.of(Mode.SCREEN)
              .window(window)
              .k(random.nextInt(window / 4 + 1))
              .alphabet(round == 3 ? Alphabet.PROTEIN : Alphabet.DNA)
              .set(Setting.REPORT, round == 1 ? SearchSpec.Report.ENDS : SearchSpec.Report.SITES)
              .forwardOnly(round == 2)
              .build();
      var job = new Comparison(spec, copies(random, model), copies(random, model));
      int strips = 1 + random.nextInt(5);
      setHosts(strips);
      var recorder = new Recorder();
      Pace pace = pace(150 + random.nextInt(900), 5 + random.nextInt(150), 1 << 20);
      BoundaryCells bottom = runner(pace).run(job.matrix, Checkpoint.startOf(job.matrix), recorder);
      assertThat(recorder.mostStrips).isEqualTo(strips);
      assertThat(job.rows(recorder, bottom)).as("%s", pace).isNotEmpty().isEqualTo(job.expected());
    }
  }

  @ParameterizedTest
  @EnumSource(AlignMode.class)
  void givesTheAlignersScore(AlignMode mode) throws Exception {
    var random = new Random(11);
    for (int round = 0; round < 4; round++) {
      String model = letters(random, 300);
      byte[] query = (round == 3 ? "" : mutated(random, model)).getBytes(US_ASCII);
      byte[] target = (letters(random, 40) + mutated(random, model)).getBytes(US_ASCII);
      var matrix = round == 1 ? MatrixFile.blosum62() : null;
      var scores = new Scoring(Alphabet.PROTEIN, 2, -3, matrix, new Gap(5, 2), new Gap(7, round));
      var spec =
          new AlignSpec(mode, mode == AlignMode.LCS ? Scoring.commonLetters(Alphabet.DNA) : scores);
      var table = new AlignWavefront(spec, query, target);
      setHosts(1 + random.nextInt(5));
      var recorder = new Recorder();
      BoundaryCells bottom =
          runner(pace(110, 1 + random.nextInt(70), 1000))
              .run(table, Checkpoint.startOf(table), recorder);
      assertThat(table.score(bottom, recorder::replay))
          .isEqualTo(new Aligner(spec, AlignAlgorithm.AUTO, Backend.SCALAR).score(query, target));
    }
  }

  @Test
  void aLostStripCostsOneBandAndANewHostJoinsIn() throws Exception {
    Comparison job = ordinaryJob();
    setHosts(2);
    var recorder =
        new Recorder() {
          private boolean struck;

          @Override
          public void advanced(long rows, int strips) {
            super.advanced(rows, strips);
            if (!struck && rows > 110) {
              struck = true;
              KIT.stop(hosts.removeFirst());
              setHosts(3);
            }
          }
        };
    BoundaryCells bottom =
        runner(pace(100, 5, 1 << 20)).run(job.matrix, Checkpoint.startOf(job.matrix), recorder);
    assertThat(recorder.mostStrips).isEqualTo(3);
    assertThat(job.rows(recorder, bottom)).isEqualTo(job.expected());
  }

  @Test
  void resumesFromAKeptBoundary() throws Exception {
    Comparison job = ordinaryJob();
    setHosts(3);
    var recorder = new Recorder();
    runner(pace(100, 30, 1 << 20)).run(job.matrix, Checkpoint.startOf(job.matrix), recorder);
    recorder.bands.subList(2, recorder.bands.size()).clear();
    setHosts(2);
    Checkpoint kept = Checkpoint.unpack(recorder.boundaries.get(1));
    BoundaryCells bottom = runner(pace(170, 40, 1 << 20)).run(job.matrix, kept, recorder);
    assertThat(job.rows(recorder, bottom)).isEqualTo(job.expected());
  }

  @Test
  void aBandThatFindsTooMuchIsCutDown() throws Exception {
    var spec = SearchSpec.of(Mode.SCREEN).window(3).k(1).build();
    var sequence = SequenceBatch.of("s", letters(new Random(2), 120));
    var job = new Comparison(spec, sequence, sequence);
    setHosts(2);
    var recorder = new Recorder();
    BoundaryCells bottom =
        runner(pace(1000, 50, 200)).run(job.matrix, Checkpoint.startOf(job.matrix), recorder);
    assertThat(recorder.bands).hasSizeGreaterThan(5);
    assertThat(job.rows(recorder, bottom)).isEqualTo(job.expected());
    assertThatThrownBy(
            () ->
                runner(pace(1000, 50, 1))
                    .run(job.matrix, Checkpoint.startOf(job.matrix), new Recorder()))
        .hasMessageContaining("failed on every try");
  }

  @Test
  void waitsForAHostUntilItIsCancelled() throws Exception {
    Comparison job = ordinaryJob();
    var waiting = new CompletableFuture<Boolean>();
    var recorder =
        new Recorder() {
          @Override
          public void advanced(long rows, int strips) {
            waiting.complete(strips == 0);
          }
        };
    try (ExecutorService thread = Executors.newSingleThreadExecutor()) {
      Future<BoundaryCells> work =
          thread.submit(
              () ->
                  runner(pace(9, 9, 9)).run(job.matrix, Checkpoint.startOf(job.matrix), recorder));
      assertThat(waiting.get(60, SECONDS)).isTrue();
      work.cancel(true);
    }
    assertThat(recorder.bands).isEmpty();
  }

  private static WavefrontRunner runner(Pace pace) {
    return new WavefrontRunner(KIT.system(), pace);
  }

  private static Pace pace(int bandRows, int blockRows, int maxFindings) {
    return new Pace(PATIENCE, PATIENCE, bandRows, blockRows, 1, 200, maxFindings);
  }

  /** Neighbours get different back ends. */
  private void setHosts(int count) {
    while (hosts.size() > count) {
      KIT.stop(hosts.removeLast());
    }
    while (hosts.size() < count) {
      hosts.add(
          KIT.spawn(StripHost.create(hosts.size() % 2 == 0 ? Backend.SCALAR : Backend.VECTOR)));
    }
    var probe = KIT.<Receptionist.Listing>createTestProbe();
    KIT.system().receptionist().tell(Receptionist.subscribe(StripHost.KEY, probe.ref()));
    Set<ActorRef<Open>> listed;
    do {
      listed = probe.receiveMessage(PATIENCE).getServiceInstances(StripHost.KEY);
    } while (!listed.equals(Set.copyOf(hosts)));
    probe.stop();
  }

  private static Comparison ordinaryJob() {
    var random = new Random(4);
    String model = letters(random, 200);
    var spec = SearchSpec.of(Mode.SCREEN).window(20).k(2).build();
    return new Comparison(spec, copies(random, model), copies(random, model));
  }

  /** The model, a changed copy, its reverse complement, an empty record and a short one. */
  private static SequenceBatch copies(Random random, String model) {
    var turned = new StringBuilder();
    mutated(random, model).chars().forEach(c -> turned.append("TGCAN".charAt("ACGTN".indexOf(c))));
    return SequenceBatch.of(
        "whole", letters(random, random.nextInt(90)) + model,
        "changed", mutated(random, model),
        "empty", "",
        "turned", turned.reverse().toString(),
        "short", model.substring(0, random.nextInt(40)));
  }

  private static String letters(Random random, int length) {
    var letters = new StringBuilder();
    for (int i = 0; i < length; i++) {
      letters.append(i % 70 > 40 ? letters.charAt(i - 2) : "ACGT".charAt(random.nextInt(4)));
    }
    return letters.toString();
  }

  private static String mutated(Random random, String model) {
    var copy = new StringBuilder(model);
    for (int i = 0; i < model.length() / 25; i++) {
      copy.setCharAt(random.nextInt(copy.length()), "ACGTN".charAt(random.nextInt(5)));
    }
    int gap = random.nextInt(copy.length());
    return copy.delete(gap, gap + random.nextInt(30)).toString();
  }

  private static final class Comparison {
    final SearchSpec spec;
    final SequenceBatch queries;
    final ReferenceSource targets;
    final WindowWavefront matrix;

    Comparison(SearchSpec spec, SequenceBatch queries, SequenceBatch target) {
      this.spec = spec;
      this.queries = queries;
      targets = ReferenceSource.of(target);
      Reference query = ReferenceSource.of(queries).reference(spec.alphabet());
      matrix = new WindowWavefront(spec, query, targets.reference(spec.alphabet()));
    }

    List<String> rows(Recorder recorder, BoundaryCells bottom) {
      List<String> rows = new ArrayList<>();
      new OrderedHits(
              spec, queries, targets.reference(spec.alphabet()), hits -> describe(hits, rows))
          .emit(
              runs -> {
                recorder.replay(matrix.cutInto(runs));
                matrix.close(bottom, matrix.cutInto(runs));
              },
              spec.window() == 1 ? 5000 : 20);
      return rows;
    }

    List<String> expected() {
      try (Search<?> search = Planner.plan(spec, targets, Backend.SCALAR)) {
        return rowsOf(search);
      }
    }

    private <C> List<String> rowsOf(Search<C> search) {
      List<String> rows = new ArrayList<>();
      try (var filter = search.newFilter();
          var verifier = search.newVerifier()) {
        for (int part = 0; part < search.parts(queries); part++) {
          filter.open(queries, part);
          for (C chunk; (chunk = filter.next()) != null; ) {
            for (HitBatch hits = verifier.verify(chunk); hits != null; hits = verifier.more()) {
              describe(hits, rows);
            }
          }
        }
      }
      return rows;
    }

    private static void describe(HitBatch hits, List<String> rows) {
      for (int i = 0; i < hits.size(); i++) {
        rows.add(
            hits.record(i)
                + ":"
                + hits.queryStart(i)
                + (hits.reverse(i) ? "-" : "+")
                + hits.sequence(i)
                + ":"
                + hits.targetStart(i)
                + " "
                + hits.cigar(i));
      }
    }
  }
}
