package io.nearmiss.node.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import akka.actor.typed.ActorSystem;
import akka.stream.javadsl.Sink;
import akka.stream.javadsl.Source;
import io.nearmiss.core.backend.Backend;
import io.nearmiss.core.backend.opencl.Devices;
import io.nearmiss.core.engine.Planner;
import io.nearmiss.core.engine.device.DeviceHelper;
import io.nearmiss.core.hit.HitBatch;
import io.nearmiss.core.index.ReferenceSource;
import io.nearmiss.core.search.DeviceTwin;
import io.nearmiss.core.search.Filter;
import io.nearmiss.core.search.Mode;
import io.nearmiss.core.search.Search;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.search.Stages;
import io.nearmiss.core.search.Verifier;
import io.nearmiss.core.sequence.SequenceBatch;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(120)
class HelpedRunnerTest {
  private static final ActorSystem<Void> SYSTEM = LocalSystem.start(1);
  private static final SearchSpec MAP = SearchSpec.of(Mode.MAP).k(3).build();
  private static final Duration LONG = Duration.ofHours(1);
  private static final Duration SHORT = Duration.ofMillis(50);

  private final Random random = new Random(1);
  private final String text =
      random
          .ints(20_000, 0, 4)
          .mapToObj(base -> "ACGT".substring(base, base + 1))
          .collect(Collectors.joining());
  private final ReferenceSource source = ReferenceSource.of(SequenceBatch.of("t", text));
  private final Search<?> search = Planner.plan(MAP, source, Backend.SCALAR);
  private final SequenceBatch batch = reads();
  private final HitBatch right = rawHits();
  private final StuckProcessor processor = new StuckProcessor();
  private final AtomicInteger openTwins = new AtomicInteger();
  private final AtomicInteger deviceParts = new AtomicInteger();
  private JobRunner runner = processor;

  @AfterEach
  void release() {
    runner.dismiss().toCompletableFuture().join();
    source.close();
  }

  @AfterAll
  static void stop() {
    LocalSystem.stop(SYSTEM);
  }

  @Test
  void aSoundDeviceKeepsWorkingAndIsReleasedAtTheEnd() {
    useDevice(hits -> hits, LONG);
    for (int i = 0; i < 100; i++) {
      assertRight(onDevice(batch).join());
    }
    assertThat(drops()).isEmpty();
    runner.dismiss().toCompletableFuture().join();
    until(() -> openTwins.get() == 0);
  }

  @Test
  void aDeviceThatDiffersIsDroppedBeforeAnyOfItsHitsIsUsed() {
    useDevice(hits -> new HitBatch(hits.fields(), new int[hits.cigars().length]), LONG);
    Outcome outcome = onDevice(batch);
    until(() -> processor.listeners.size() > outcome.processorJobsBefore);
    assertThat(outcome.hits.size()).isZero();
    assertThat(drops()).singleElement().asString().contains("none of them was used");
    assertThat(runner.width()).isEqualTo(processor.width());
    until(() -> openTwins.get() == 0);
  }

  @Test
  void partsWithoutHitsEarnNoTrust() {
    useDevice(_ -> HitBatch.EMPTY, LONG);
    for (int i = 0; i < 10; i++) {
      assertThat(onDevice(SequenceBatch.of("n", "N".repeat(50))).join().size()).isZero();
    }
    onDevice(batch);
    until(() -> !drops().isEmpty());
    assertThat(drops().getFirst()).contains("none of them was used");
  }

  @Test
  void aDeviceThatGoesWrongLaterIsCaughtAndTheWarningSaysSo() {
    useDevice(hits -> deviceParts.get() > 10 ? HitBatch.EMPTY : hits, LONG);
    while (drops().isEmpty()) {
      Outcome outcome = onDevice(batch);
      until(() -> outcome.done.isDone() || !drops().isEmpty());
    }
    assertThat(deviceParts.get()).isLessThan(80);
    assertThat(drops().getFirst()).contains("repeat this search");
  }

  @Test
  void aFailingDeviceLeavesItsPartToTheProcessor() {
    useDevice(
        _ -> {
          throw new IllegalStateException("lost");
        },
        LONG);
    Outcome outcome = onDevice(batch);
    until(() -> processor.listeners.size() > outcome.processorJobsBefore);
    assertThat(drops()).singleElement().asString().contains("lost");
  }

  @Test
  void aDeviceThatIsAlwaysOvertakenIsDropped() {

    useDevice(hits -> hits, LONG);

    until(
        () -> {
          synchronized (runner) {
            int before = processor.listeners.size();
            var outcome = new Outcome(before);
            runner.start(batch, 0, outcome);
            if (processor.listeners.size() == before) {
              processor.finishAll();
              assertThat(processor.listeners).as("taken back").hasSize(1);
              assertThat(outcome.done).isNotDone();
            }
          }
          return !drops().isEmpty();
        });
    assertThat(drops().getFirst()).contains("does not make this search faster");
  }

  @Test
  void aThreadWhoseJobHasRunAheadTakesTheDevicesJob() {
    var gate = new CompletableFuture<Boolean>();
    useDevice(hits -> gate.thenApply(_ -> hits).join(), LONG);
    Outcome outcome = onDevice(batch);
    var flood = new HitBatch(new int[0], new int[(int) SearchTask.RUN_AHEAD_BYTES / 4]);
    List.copyOf(processor.listeners).forEach(listener -> listener.hits(flood));
    assertThat(processor.listeners).hasSize(outcome.processorJobsBefore + 1);
    gate.complete(true);
  }

  @Test
  void anIdleDeviceIsReleasedAndOpenedAgain() {
    useDevice(hits -> hits, SHORT);
    assertRight(onDevice(batch).join());
    until(() -> openTwins.get() == 0);
    assertRight(onDevice(batch).join());
  }

  @Test
  void aStreamEndsWithAllItsHitsThoughTheDeviceHangs() {
    var gate = new CompletableFuture<Boolean>();
    List<SequenceBatch> batches = Stream.generate(this::reads).limit(40).toList();
    HitBatch expected = stream(search, new ActorPool<>(SYSTEM, search, 1), batches);
    while (deviceParts.get() == 0) {
      DeviceTwin twin = scripted(hits -> gate.thenApply(_ -> hits).join());
      assertSame(stream(search, helped(search, twin), batches), expected);
    }
    gate.complete(true);
  }

  @Test
  void autoSharesRealSearchesWithAnOpenClDevice() {
    assumeTrue(Boolean.getBoolean("nearmiss.noSkips") || !Devices.list().isEmpty());
    System.setProperty(Devices.ANY_AS_GPU, "true");
    try (var patterns = ReferenceSource.of(SequenceBatch.of("p", text.substring(500, 520)))) {
      assertShared(MAP, source, batch);
      assertShared(MAP.toBuilder().best(true).build(), source, batch);
      assertShared(MAP.stoppingAtFirstHit(), source, batch);
      assertShared(SearchSpec.of(Mode.LOCATE).k(4).build(), patterns, SequenceBatch.of("t", text));
    } finally {
      System.clearProperty(Devices.ANY_AS_GPU);
    }
  }

  private void assertShared(SearchSpec spec, ReferenceSource reference, SequenceBatch records) {
    try (Search<?> real = Planner.plan(spec, reference, Backend.AUTO)) {
      assertThat(real.stats().plans()).noneMatch(plan -> plan.contains("OpenCL"));
      HitBatch expected = stream(real, new ActorPool<>(SYSTEM, real, 1), List.of(records));
      useDevice(real, real.deviceTwin().orElseThrow(), LONG);
      for (int i = 0; i < 6; i++) {
        HitBatch found = onDevice(records).join();
        if (spec.best() || spec.firstHitOnly()) {
          assertThat(found.size()).isGreaterThanOrEqualTo(expected.size());
        } else {
          assertThat(places(found)).isNotEmpty().isEqualTo(places(expected));
        }
      }
      runner.dismiss().toCompletableFuture().join();
      assertThat(real.stats().plans())
          .anyMatch(plan -> plan.startsWith("beside the processor") && plan.contains("OpenCL"))
          .noneMatch(plan -> plan.startsWith(DeviceHelper.DROPPED));
    }
  }

  private SequenceBatch reads() {
    return SequenceBatch.of(
        random
            .ints(20, 0, text.length() - 80)
            .mapToObj(at -> text.substring(at, at + 30) + "A" + text.substring(at + 32, at + 80))
            .flatMap(read -> Stream.of("r", read))
            .toArray(String[]::new));
  }

  private HitBatch rawHits() {
    var all = new HitBatch.Builder();
    try (var stages = new Stages<>(search)) {
      stages.run(batch, hits -> all.addAll(hits, 0, hits.size()));
    }
    return all.take();
  }

  private static List<String> places(HitBatch hits) {
    return IntStream.range(0, hits.size())
        .mapToObj(i -> hits.record(i) + " " + hits.targetStart(i) + " " + hits.cigar(i))
        .toList();
  }

  private static JobRunner helped(Search<?> search, DeviceTwin twin) {
    var device =
        new DeviceHelper(search, twin, new DeviceHelper.Patience(Duration.ZERO, LONG, SHORT));
    return new HelpedRunner(new ActorPool<>(SYSTEM, search, 1), 1, device);
  }

  private static HitBatch stream(Search<?> search, JobRunner jobs, List<SequenceBatch> batches) {
    var all = new HitBatch.Builder();
    Source.from(batches)
        .via(SearchPipeline.search(search.spec(), () -> jobs, new Traffic()))
        .runWith(Sink.foreach(piece -> all.addAll(piece.hits(), 0, piece.hits().size())), SYSTEM)
        .toCompletableFuture()
        .join();
    return all.take();
  }

  private void useDevice(UnaryOperator<HitBatch> script, Duration idle) {
    useDevice(search, scripted(script), idle);
  }

  /** The processor is made to look very slow, and is given a job that keeps its thread busy. */
  private void useDevice(Search<?> helped, DeviceTwin twin, Duration idle) {
    helped.stats().filterNanos.add(LONG.toNanos());
    var patience = new DeviceHelper.Patience(Duration.ZERO, idle, Duration.ofSeconds(30));
    runner = new HelpedRunner(processor, 1, new DeviceHelper(helped, twin, patience));
    runner.start(batch, 0, new Outcome(0));
  }

  private DeviceTwin scripted(UnaryOperator<HitBatch> script) {
    return () -> {
      openTwins.incrementAndGet();
      return Optional.of(new ScriptedDevice<>(Planner.plan(MAP, source, Backend.SCALAR), script));
    };
  }

  /** Starts jobs until the device takes one. */
  private Outcome onDevice(SequenceBatch records) {
    var taken = new CompletableFuture<Outcome>();
    until(
        () -> {
          // The lock keeps the device from giving the job back before it is seen to have taken it.
          synchronized (runner) {
            var outcome = new Outcome(processor.listeners.size());
            runner.start(records, 0, outcome);
            return processor.listeners.size() == outcome.processorJobsBefore
                && taken.complete(outcome);
          }
        });
    return taken.join();
  }

  private static void until(Callable<Boolean> condition) {
    await()
        .pollInSameThread()
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(2))
        .atMost(Duration.ofSeconds(60))
        .until(condition);
  }

  private List<String> drops() {
    return search.stats().plans().stream()
        .filter(plan -> plan.startsWith(DeviceHelper.DROPPED))
        .toList();
  }

  private void assertRight(HitBatch hits) {
    assertSame(hits, right);
  }

  private static void assertSame(HitBatch actual, HitBatch expected) {
    assertThat(actual.fields()).isNotEmpty().isEqualTo(expected.fields());
    assertThat(actual.cigars()).isEqualTo(expected.cigars());
  }

  private static final class Outcome implements SearchTask.Listener {
    final int processorJobsBefore;
    final HitBatch.Builder hits = new HitBatch.Builder();
    final CompletableFuture<Boolean> done = new CompletableFuture<>();

    Outcome(int processorJobsBefore) {
      this.processorJobsBefore = processorJobsBefore;
    }

    HitBatch join() {
      done.join();
      return hits.take();
    }

    @Override
    public void hits(HitBatch more) {
      hits.addAll(more, 0, more.size());
    }

    @Override
    public void finished() {
      done.complete(true);
    }

    @Override
    public void failed(Throwable cause) {
      done.completeExceptionally(cause);
    }
  }

  /** Takes jobs and does nothing about them. */
  private static final class StuckProcessor implements JobRunner, SearchTask {
    final List<Listener> listeners = new CopyOnWriteArrayList<>();

    void finishAll() {
      List<Listener> running = List.copyOf(listeners);
      listeners.clear();
      running.forEach(Listener::finished);
    }

    @Override
    public int width() {
      return 2;
    }

    @Override
    public int parts(SequenceBatch batch) {
      return 1;
    }

    @Override
    public SearchTask start(SequenceBatch batch, int part, Listener listener) {
      listeners.add(listener);
      return this;
    }

    @Override
    public CompletionStage<?> dismiss() {
      return CompletableFuture.completedStage(true);
    }

    @Override
    public void consumed(long bytes) {}

    @Override
    public void cancel() {}
  }

  /** A search whose hits pass through a script. */
  private final class ScriptedDevice<C> extends Search<C> {
    private final Search<C> honest;
    private final UnaryOperator<HitBatch> script;

    ScriptedDevice(Search<C> honest, UnaryOperator<HitBatch> script) {
      super(honest);
      this.honest = honest;
      this.script = script;
    }

    @Override
    public Filter<C> newFilter() {
      return honest.newFilter();
    }

    @Override
    public Verifier<C> newVerifier() {
      Verifier<C> verifier = honest.newVerifier();
      return candidates -> {
        deviceParts.incrementAndGet();
        return script.apply(verifier.verify(candidates));
      };
    }

    @Override
    public void close() {
      openTwins.decrementAndGet();
    }
  }
}
