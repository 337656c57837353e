package io.nearmiss.node.cluster.dispatch;

import static io.nearmiss.node.pipeline.ScriptedSearch.SPEC;
import static io.nearmiss.node.pipeline.ScriptedSearch.batch;
import static org.assertj.core.api.Assertions.assertThat;

import io.nearmiss.core.hit.Cigar;
import io.nearmiss.core.hit.HitBatch;
import io.nearmiss.core.sequence.BadInputException;
import io.nearmiss.node.cluster.Fault;
import io.nearmiss.node.cluster.Protocol;
import io.nearmiss.node.ingest.Position;
import io.nearmiss.node.pipeline.Engine;
import io.nearmiss.node.pipeline.JobRunner;
import io.nearmiss.node.pipeline.SearchTask;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DispatcherTest {
  private static final long PATIENCE = 1000;

  private long now;
  private final Dispatcher dispatcher = new Dispatcher(Duration.ofMillis(PATIENCE), () -> now);
  private final JobRunner runner = dispatcher.hire(SPEC, "hash");

  /** A worker whose every word the test chooses. */
  private final class Puppet {
    final List<Protocol.ToWorker> inbox = new ArrayList<>();
    final Peer peer;
    final Peer.Session session;

    Puppet(String address) {
      peer = dispatcher.joined(address);
      session = dispatcher.linked(peer, "scalar", 1, 2, inbox::add);
    }

    Puppet prepared(Fault fault) {
      return say(new Protocol.Prepared(((Protocol.Prepare) inbox.getFirst()).question(), fault));
    }

    Puppet ready() {
      return prepared(null).say(new Protocol.Pull(1));
    }

    Puppet say(Protocol.ToGateway message) {
      dispatcher.receive(session, message);
      return this;
    }

    List<Protocol.Work> work() {
      return inbox.stream()
          .filter(Protocol.Work.class::isInstance)
          .map(Protocol.Work.class::cast)
          .toList();
    }

    void hits(int from, int to, boolean last) {
      var hits = new HitBatch.Builder();
      for (int at = from; at < to; at++) {
        hits.add(0, 0, false, 0, 1, at, at + 1, 0, new Cigar());
      }
      say(new Protocol.Hits(work().getLast().attempt(), hits.take(), last));
    }

    void fail(String why) {
      say(new Protocol.Failed(work().getLast().attempt(), new Fault(why, false)));
    }
  }

  private final class Outcome implements SearchTask.Listener {
    final List<Integer> starts = new ArrayList<>();
    final SearchTask job;
    int endings;
    Throwable failure;

    Outcome(String read) {
      job = runner.start(batch(read), 0, this);
    }

    @Override
    public void hits(HitBatch hits) {
      for (int hit = 0; hit < hits.size(); hit++) {
        starts.add(hits.targetStart(hit));
      }
    }

    @Override
    public void finished() {
      endings++;
    }

    @Override
    public void failed(Throwable cause) {
      endings++;
      failure = cause;
    }
  }

  @Test
  void aBatchWaitsForAWorkerThatHasLoadedTheSearchAndAsks() {
    var outcome = new Outcome("r");
    var worker = new Puppet("a").say(new Protocol.Pull(1));
    assertThat(dispatcher.queuedBatches()).isOne();
    worker.prepared(null);
    var second = new Outcome("s");
    assertThat(worker.work()).hasSize(1);
    worker.hits(0, 2, true);
    assertThat(outcome.starts).containsExactly(0, 1);
    assertThat(outcome.endings).isOne();
    second.job.cancel();
    assertThat(worker.say(new Protocol.Pull(1)).work()).hasSize(1);
  }

  @Test
  void aLostWorkersBatchGoesFirstAndResumesAfterTheHitsDelivered() {
    var lost = new Puppet("a").ready();
    var outcome = new Outcome("r");
    new Outcome("later");
    lost.hits(0, 3, false);
    outcome.job.consumed(44);
    dispatcher.unlinked(lost.peer);
    lost.hits(3, 5, true);
    var heir = new Puppet("b").ready();
    assertThat(heir.work().getFirst().names().text(0)).isEqualTo("r");
    assertThat(heir.work().getFirst().skipHits()).isEqualTo(3);
    assertThat(heir.work().getFirst().unconsumed()).isEqualTo(88);
    heir.hits(3, 5, true);
    assertThat(outcome.starts).containsExactly(0, 1, 2, 3, 4);
    assertThat(outcome.endings).isOne();
    assertThat(dispatcher.redoneBatches()).isOne();
  }

  @Test
  void aBatchIsTriedOnceOnEachWorkerAndThenReported() {
    var first = new Puppet("a").ready();
    var outcome = new Outcome("poison");
    var second = new Puppet("b").prepared(null);
    first.fail("boom");
    first.say(new Protocol.Pull(5));
    assertThat(first.work()).hasSize(1);
    assertThat(outcome.endings).isZero();
    second.say(new Protocol.Pull(1)).fail("bang");
    assertThat(outcome.failure)
        .hasMessage(
            "the batch of 1 records that starts with poison failed on every worker; on b: bang");
    assertThat(dispatcher.queuedBatches()).isZero();
  }

  @Test
  void aSearchThatNoWorkerCanLoadIsReported() {
    var first = new Puppet("a");
    var second = new Puppet("b");
    var outcome = new Outcome("r");
    first.prepared(new Fault("not DNA", true));
    assertThat(outcome.endings).isZero();
    second.prepared(new Fault("not DNA", true));
    assertThat(outcome.failure).isInstanceOf(BadInputException.class).hasMessage("not DNA");
  }

  @Test
  void aBatchThatEndsEveryWorkerIsGivenUp() {
    var outcome = new Outcome("crash");
    for (int i = 0; i < Dispatcher.MAX_LOSSES; i++) {
      assertThat(outcome.endings).isZero();
      dispatcher.left(new Puppet("w" + i).ready().peer);
    }
    assertThat(outcome.failure).hasMessageContaining("crash was given up: 5 workers were lost");
  }

  @Test
  void aWorkerThatHasLatelyLoadedASearchIsNotAskedForEachInput() {
    var loaded = new Puppet("a").prepared(null);
    var newcomer = new Puppet("b");
    Protocol.Prepare question = dispatcher.ask(SPEC, "hash", false);
    assertThat(dispatcher.readiness(question)).isEqualTo(InputPlaces.Readiness.LOADED);
    dispatcher.forget(question.question());
    assertThat(loaded.inbox).hasSize(1);
    assertThat(newcomer.inbox).endsWith(question, new Protocol.Forget(question.question()));

    Protocol.Prepare forBatches = dispatcher.ask(SPEC, "hash", true);
    now += Duration.ofMinutes(1).toMillis();
    Protocol.Prepare later = dispatcher.ask(SPEC, "hash", false);
    assertThat(loaded.inbox).endsWith(forBatches, later);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aSilentWorkerGetsNoMoreInputsUnlessItWaitedForTheSender(boolean allSent)
      throws InterruptedException {
    new Puppet("a").prepared(null);
    Protocol.Prepare question = dispatcher.ask(SPEC, "hash", false);
    DealtInput input = dispatcher.place(question, new InputPlaces.Load(false, 1, 1, 0));
    if (allSent) {
      input.transfers.getFirst().end(true);
    }
    assertThat(input.commitAll(Position.START, _ -> {}, Duration.ZERO)).isNull();
    dispatcher.vacate(input);
    assertThat(dispatcher.place(question, new InputPlaces.Load(false, 1, 1, 0)) == null)
        .isEqualTo(allSent);
    now += 10 * PATIENCE;
    assertThat(dispatcher.place(question, new InputPlaces.Load(false, 1, 1, 0))).isNotNull();
  }

  @Test
  void theFirstWorkerToLoadASearchLeavesWholeInputsToTheOthers() {
    Puppet early = new Puppet("a").prepared(null);
    var late = new Puppet("b");
    Protocol.Prepare question = dispatcher.ask(SPEC, "hash", false);
    var small = new InputPlaces.Load(false, 1, 1, 0);
    var oneOfTwoLarge = new InputPlaces.Load(false, 1, 1, 2);
    assertThat(dispatcher.place(question, oneOfTwoLarge).session.peer).isSameAs(early.peer);
    assertThat(dispatcher.place(question, oneOfTwoLarge)).isNull();
    assertThat(dispatcher.place(question, small).session.peer).isSameAs(early.peer);
    assertThat(dispatcher.place(question, small)).isNull();
    assertThat(dispatcher.anyLoads(question)).isTrue();

    late.say(new Protocol.Prepared(question.question(), null));
    assertThat(dispatcher.anyLoads(question)).isFalse();
    assertThat(dispatcher.place(question, oneOfTwoLarge).session.peer).isSameAs(late.peer);
    assertThat(dispatcher.place(question, small).session.peer).isSameAs(late.peer);
    assertThat(dispatcher.place(question, small)).isNotNull();
  }

  @Test
  void theTotalsDoNotFallWhenAWorkerLeaves() {
    var effort = new Engine.Effort(1, 2, 3);
    Peer gone = new Puppet("a").say(new Protocol.Report(effort, List.of())).peer;
    new Puppet("b").say(new Protocol.Report(effort, List.of()));
    dispatcher.left(gone);
    assertThat(dispatcher.effort()).isEqualTo(new Engine.Effort(2, 4, 6));
    assertThat(dispatcher.linked(gone, "scalar", 1, 2, _ -> {})).isNull();
  }

  @Test
  void aHungBatchMovesOnlyIfThereIsAnotherWorker() {
    var hung = new Puppet("a").ready();
    var outcome = new Outcome("r");
    now += 10 * PATIENCE;
    dispatcher.recallHungBatches();
    assertThat(dispatcher.redoneBatches()).isZero();

    hung.say(new Protocol.Report(Engine.Effort.NONE, List.of(hung.work().getFirst().attempt())));
    var other = new Puppet("b").prepared(null);
    dispatcher.recallHungBatches();
    assertThat(dispatcher.redoneBatches()).isZero();

    now += PATIENCE + 1;
    dispatcher.recallHungBatches();
    assertThat(hung.inbox.getLast()).isInstanceOf(Protocol.Cancel.class);
    assertThat(hung.say(new Protocol.Pull(1)).work()).hasSize(1);
    hung.hits(0, 1, true);
    other.say(new Protocol.Pull(1)).hits(0, 1, true);
    assertThat(outcome.starts).containsExactly(0);
    assertThat(outcome.endings).isOne();
  }
}
