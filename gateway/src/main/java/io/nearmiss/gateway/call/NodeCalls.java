package io.nearmiss.gateway.call;

import io.nearmiss.core.call.Caller;
import io.nearmiss.core.call.allele.FamilyCalls;
import io.nearmiss.core.panel.Primer;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.varint.Packer;
import io.nearmiss.core.varint.Unpacker;
import io.nearmiss.gateway.api.Json;
import io.nearmiss.node.ingest.InputDealer;
import io.nearmiss.node.pipeline.StoredReference;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Has a run's calls made on a node, where there is one. They are the same wherever they are made.
 */
public final class NodeCalls implements Caller.Helper {
  private static final long LOOK_AGAIN_MILLIS = 250;

  /** The calls of each family. */
  record Answer(List<FamilyCalls> families) {}

  private final InputDealer dealer;
  private final LiveCalls.Subject run;
  private final Supplier<List<Primer>> primers;
  private final Runnable whileWaiting;
  private volatile boolean answered;

  /** {@code whileWaiting} may throw, to call it off. */
  NodeCalls(
      InputDealer dealer,
      LiveCalls.Subject run,
      Supplier<List<Primer>> primers,
      Runnable whileWaiting) {
    this.primers = primers;
    this.dealer = dealer;
    this.run = run;
    this.whileWaiting = whileWaiting;
  }

  /** The node's side. */
  public static byte[] answer(
      Panels panels, SearchSpec spec, StoredReference reference, byte[] question) {
    var in = new Unpacker(question);
    List<Primer> primers = List.of(Json.parse(in.bytes(), Primer[].class));
    Caller caller = panels.newCaller(panels.of(reference, spec.alphabet()), spec, primers);
    return Json.text(new Answer(caller.callPacked(in.bytes()))).getBytes(StandardCharsets.UTF_8);
  }

  /** Whether the last calls came from a node. */
  boolean wereAnswered() {
    return answered;
  }

  @Override
  public @Nullable List<FamilyCalls> calls(Supplier<byte[]> packed) {
    CompletableFuture<byte @Nullable []> answer =
        dealer.call(
            run.spec(),
            run.reference(),
            () -> new Packer().text(Json.text(primers.get())).bytes(packed.get()).toBytes());
    while (!answer.isDone()) {
      whileWaiting.run();
      answer
          .thenApply(_ -> true)
          .completeOnTimeout(false, LOOK_AGAIN_MILLIS, TimeUnit.MILLISECONDS)
          .join();
    }
    byte[] calls = answer.join();
    answered = calls != null;
    return calls == null ? null : Json.parse(calls, Answer.class).families();
  }
}
