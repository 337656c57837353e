package io.nearmiss.node.cluster;

import akka.actor.typed.ActorRef;
import akka.actor.typed.receptionist.ServiceKey;
import akka.stream.SourceRef;
import akka.util.ByteString;
import com.fasterxml.jackson.databind.annotation.JsonDeserialize;
import com.fasterxml.jackson.databind.annotation.JsonSerialize;
import io.nearmiss.core.hit.HitBatch;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.sequence.ByteRows;
import io.nearmiss.node.ingest.BlockDigest;
import io.nearmiss.node.ingest.Commit;
import io.nearmiss.node.ingest.Counts;
import io.nearmiss.node.ingest.HitBlock;
import io.nearmiss.node.ingest.InputDealer;
import io.nearmiss.node.ingest.Position;
import io.nearmiss.node.message.ClusterMessage;
import io.nearmiss.node.pipeline.Engine;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a gateway and a worker say to each other. They shake hands by plain messages, which may be
 * lost and are then sent again; the rest travels on a {@link Link}, which loses nothing or breaks.
 * A <i>question</i> is one input's search, and an <i>attempt</i> is one try at one of its batches,
 * or at the whole input or a part of it.
 */
public final class Protocol {
  /** Raise it when messages or hits change, so that unlike builds refuse each other. */
  public static final int VERSION = 7;

  public static final ServiceKey<Offer> WORKERS = ServiceKey.create(Offer.class, "nearmiss-worker");

  private Protocol() {}

  /** Opens a link, and ends the worker's previous one. */
  public record Offer(
      int version,
      ActorRef<Link.Command> link,
      ActorRef<Accept> replyTo,
      ActorRef<FetchReference> references)
      implements ClusterMessage {}

  /** Answers an offer. The worker has at most {@code slots} batches running at once. */
  public record Accept(ActorRef<Link.Command> link, String backend, int threads, int slots)
      implements ClusterMessage {}

  public record FetchReference(String sha256, ActorRef<ReferenceBytes> replyTo)
      implements ClusterMessage {}

  /** The reference's file in chunks, or null if the gateway no longer has it. */
  public record ReferenceBytes(@Nullable SourceRef<ByteString> chunks) implements ClusterMessage {}

  public sealed interface ToWorker extends ClusterMessage {}

  /** No batch is sent until the worker has loaded the reference, so a newcomer delays nothing. */
  public record Prepare(
      long question,
      @JsonSerialize(using = Wire.SpecWriter.class) @JsonDeserialize(using = Wire.SpecReader.class)
          SearchSpec spec,
      String sha256)
      implements ToWorker {}

  public record Forget(long question) implements ToWorker {}

  /**
   * Answers one {@link Pull}. Every worker finds the same hits in the same order, so a second
   * attempt resumes by skipping those that the first delivered.
   *
   * @param unconsumed bytes of those hits that the gateway still holds
   */
  public record Work(
      long attempt, long question, ByteRows names, ByteRows letters, long skipHits, long unconsumed)
      implements ToWorker {}

  public record Consumed(long attempt, long bytes) implements ToWorker {}

  public record Cancel(long attempt) implements ToWorker {}

  /** A message about a whole input, or a part. */
  public sealed interface ToReader extends ToWorker {
    long attempt();
  }

  /**
   * Asks for the commits of a whole input, whose bytes follow as the worker {@link Want}s them; or
   * for those of a {@code part}, whose bytes follow unasked.
   *
   * @param transfers how many files it has: two if the mates lie apart, and otherwise one
   * @param files for each transfer of a watched input, what the worker is to have {@link Looked}
   *     for
   */
  public record ReadInput(
      long attempt,
      @JsonSerialize(using = Wire.SpecWriter.class) @JsonDeserialize(using = Wire.SpecReader.class)
          SearchSpec spec,
      String sha256,
      InputDealer.Task task,
      boolean part,
      int transfers,
      List<SharedFile> files)
      implements ToWorker {}

  /** A message about one of an input's files. */
  public sealed interface ForTransfer extends ToReader {
    int transfer();
  }

  public record InputBytes(long attempt, int transfer, ByteString bytes) implements ForTransfer {
    /** So many fit in one frame. */
    public static final int MOST_BYTES = MAX_PAYLOAD_BYTES - 32;

    /** So many of one transfer may be on their way, or wait to be parsed. */
    public static final int WINDOW_BYTES = 8 << 20;
  }

  /** In place of the bytes: the worker's copy of the file has the right checksum. */
  public record UseCopy(long attempt, int transfer) implements ForTransfer {}

  /** No more bytes come. Unless the file is {@code whole}, its last record may be cut short. */
  public record InputEnd(long attempt, int transfer, boolean whole) implements ForTransfer {}

  /** So many more bytes of {@link Increment}s are safe. */
  public record Stored(long attempt, long bytes) implements ToReader {}

  /** Asks for the calls of some families of genes, as {@link InputDealer#call} does. */
  public record CallFamilies(
      long id,
      @JsonSerialize(using = Wire.SpecWriter.class) @JsonDeserialize(using = Wire.SpecReader.class)
          SearchSpec spec,
      String sha256,
      byte[] families)
      implements ToWorker {}

  public record DropReference(String sha256) implements ToWorker {}

  /** The gateway is stopping, so the worker need not wait to miss its heartbeats. */
  public record Farewell() implements ToWorker {}

  public sealed interface ToGateway extends ClusterMessage {}

  /** Asks for this many more batches. */
  public record Pull(int batches) implements ToGateway {}

  /** The question's batches are welcome, or else {@code fault} says why not. */
  public record Prepared(long question, @Nullable Fault fault) implements ToGateway {}

  public record Hits(
      long attempt,
      @JsonSerialize(using = Wire.HitsWriter.class) @JsonDeserialize(using = Wire.HitsReader.class)
          HitBatch hits,
      boolean last)
      implements ToGateway {}

  public record Failed(long attempt, Fault fault) implements ToGateway {}

  /** The calls, or else {@code fault} says why not. */
  public record Called(long id, byte @Nullable [] calls, @Nullable Fault fault)
      implements ToGateway {}

  /** A message about a whole input, or a part. */
  public sealed interface FromReader extends ToGateway {
    long attempt();
  }

  /** Asks for this many more bytes. */
  public record Want(long attempt, int transfer, int bytes) implements FromReader {}

  /**
   * Says whether the worker {@code hasFile}: the very one that is shared.
   *
   * @param copy the {@link SharedFile#checksum} of another file that it has found there, if any
   */
  public record Looked(long attempt, int transfer, boolean hasFile, @Nullable Long copy)
      implements FromReader {}

  /**
   * A {@link Commit} whose block is in its stored form.
   *
   * @param marks a part's {@link RecordMarks}. Its position counts from the part's start
   * @param batchNanos how long each of some earlier batches took from its parsing to its commit
   */
  public record Increment(
      long attempt,
      byte @Nullable [] block,
      @Nullable BlockDigest digest,
      Map<String, Counts> bySample,
      Position position,
      byte @Nullable [] wholeReads,
      byte[] marks,
      List<Long> batchNanos)
      implements FromReader {
    /** A worker waits once this much of one attempt is not known to be {@link Stored}. */
    public static final int WINDOW_BYTES = 8 << 20;

    public long sizeInBytes() {
      return 128L * (bySample.size() + 1)
          + marks.length
          + (block == null ? 0 : block.length)
          + (digest == null ? 0 : digest.sizeInBytes())
          + (wholeReads == null ? 0 : wholeReads.length);
    }

    /** The commit that brings the input to a position. Only a block without a digest is opened. */
    public Commit toCommit(Position reached) {
      HitBlock opened = block == null || digest != null ? null : HitBlock.unpack(block);
      return new Commit(opened, block, digest, bySample, reached, wholeReads);
    }
  }

  /** Every hit is stored, or else {@code fault} says why not. */
  public record InputDone(long attempt, @Nullable Fault fault, List<Long> batchNanos)
      implements FromReader {}

  /**
   * Sent every second while it works, with the attempts that have advanced or that wait for the
   * gateway.
   */
  public record Report(Engine.Effort effort, List<Long> moving) implements ToGateway {}
}
