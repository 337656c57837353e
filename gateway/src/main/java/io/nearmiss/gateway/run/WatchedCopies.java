package io.nearmiss.gateway.run;

import io.nearmiss.core.io.read.InputLimits;
import io.nearmiss.core.io.read.MateFiles;
import io.nearmiss.core.io.read.SequenceReader;
import io.nearmiss.core.io.read.TruncatedInputException;
import io.nearmiss.core.sample.Opening;
import io.nearmiss.core.sample.SampleNamer;
import io.nearmiss.core.sequence.SequenceBatch;
import io.nearmiss.gateway.api.InputRequest;
import io.nearmiss.gateway.api.Interruption;
import io.nearmiss.gateway.context.Context;
import io.nearmiss.gateway.store.InputRow;
import io.nearmiss.gateway.store.InputRow.Source;
import io.nearmiss.gateway.store.InputRow.State;
import io.nearmiss.gateway.store.InputTable;
import io.nearmiss.gateway.watch.WatchedFile;
import io.nearmiss.node.ingest.PairedSource;
import io.nearmiss.node.ingest.Position;
import io.nearmiss.node.ingest.RawSource;
import io.nearmiss.node.ingest.ReadSource;
import io.nearmiss.node.ingest.Repeats;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a run from counting a watched file again under a new name. A file repeats another if it
 * holds the same records, and either they fall in the same sample or the other file is gone.
 */
final class WatchedCopies {
  /** A file that is being read, and the fingerprint of its first record. */
  private record Claim(String name, long head) {}

  private final Context context;
  private final Run run;
  private final InputTable table;

  /** Oldest first. A file waits only for older claims, so no two wait for each other. */
  private final List<Claim> claims = new ArrayList<>();

  /** Files that were left unfinished, and have been finished under another name. */
  private final Set<String> superseded = ConcurrentHashMap.newKeySet();

  WatchedCopies(Context context, Run run, InputTable table) {
    this.context = context;
    this.run = run;
    this.table = table;
  }

  boolean isSuperseded(String name) {
    return superseded.contains(name);
  }

  /** Stores those of a file's records that are stored neither under its name nor under another. */
  void read(WatchedFile file, Supplier<Opening> start) throws IOException {
    String name = file.name();
    var request = new InputRequest(name, Source.WATCH, null, null, 0);
    run.inputs().check(request);
    superseded.remove(name);
    SequenceBatch first = firstRecord(file);
    if (first == null) {
      run.inputs().read(request, open(file), start);
      return;
    }
    var claim = new Claim(name, Repeats.head(first, 0));
    synchronized (this) {
      claims.add(claim);
    }
    try {
      InputRow own = table.setHead(name, claim.head());
      Repeats.Originals originals = (batch, record) -> originals(file, claim, batch, record);
      if (originals.beginningWith(first, 0).isEmpty() || !isWholeRepeat(file, own, originals)) {
        run.inputs().read(request, open(file), start);
      }
    } finally {
      synchronized (this) {
        claims.remove(claim);
        notifyAll();
      }
    }
  }

  /** Moves the input past what it repeats, and lists it as skipped if that is all of it. */
  private boolean isWholeRepeat(WatchedFile file, InputRow own, Repeats.Originals originals)
      throws IOException {
    Repeats.Found found;
    try (ReadSource source = openRecords(file)) {
      found = Repeats.find(source, own.position(), originals);
    }
    if (found.partOf() != null) {
      // Most likely a copy under way. If it stays so, it fails like any file that is cut short.
      throw new TruncatedInputException(
          "%s seems to be a part of %s, which is read".formatted(file.name(), found.partOf()));
    }
    if (Position.ORDER.compare(found.position(), own.position()) > 0) {
      table.passRepeats(file.name(), found.position());
    }
    for (String original : found.originals()) {
      boolean unfinished =
          table.find(original).filter(row -> row.state() != State.COMPLETE).isPresent();
      if (unfinished && file.isGone(original) && superseded.add(original)) {
        run.inputs().report(original, Source.WATCH, State.SKIPPED, "it goes on as " + file.name());
      }
    }
    boolean nothingOwn = own.position().reads() == own.repeatedReads() && own.hits() == 0;
    if (found.whole() && nothingOwn) {
      List<String> names = found.originals();
      String more = names.size() > 1 ? " and " + (names.size() - 1) + " more" : "";
      run.inputs().skip(Map.of(file.name(), "it repeats the reads of " + names.getFirst() + more));
      return true;
    }
    return false;
  }

  private List<Repeats.Original> originals(
      WatchedFile file, Claim claim, SequenceBatch batch, int record) {
    long head = Repeats.head(batch, record);
    Function<String, String> sampleUnder =
        name ->
            new SampleNamer(SampleNamer.originAlone(name), run.samples().sheet()).of(batch, record);
    String sample = sampleUnder.apply(file.name());
    Predicate<String> counts =
        name ->
            !name.equals(file.name())
                && (sampleUnder.apply(name).equals(sample) || file.isGone(name));
    awaitOlder(claim, other -> other.head() == head && counts.test(other.name()), file);
    // Inputs that an earlier release stored have no head.
    return Stream.concat(
            table.withHead(head).stream().filter(row -> counts.test(row.name())),
            table.withHead(null).stream().filter(row -> file.isGone(row.name())))
        .map(row -> new Repeats.Original(row.name(), row.position(), row.head() != null))
        .toList();
  }

  private synchronized void awaitOlder(Claim own, Predicate<Claim> rival, WatchedFile file) {
    while (claims.subList(0, claims.indexOf(own)).stream().anyMatch(rival)) {
      file.standAside();
      try {
        wait();
      } catch (InterruptedException _) {
        Thread.currentThread().interrupt();
        throw Interruption.byShutdown();
      }
    }
  }

  private @Nullable SequenceBatch firstRecord(WatchedFile file) throws IOException {
    try (ReadSource source =
        run.spec().paired()
            ? openRecords(file)
            : ReadSource.of(
                SequenceReader.peek(file.alone().open(), file.name(), context.limits().input()))) {
      return source.next(1);
    }
  }

  private ReadSource openRecords(WatchedFile file) throws IOException {
    ReadSource source = open(file);
    return run.spec().paired() ? PairedSource.interleaved(source, file.name()) : source;
  }

  /** The files stay raw, so that nodes may be given them. */
  private ReadSource open(WatchedFile file) throws IOException {
    String name = file.name();
    InputLimits limits = context.limits().input();
    if (!run.spec().paired() || MateFiles.mate(name) == 0) {

      return RawSource.of(file.alone(), name, limits);
    }
    String partner = MateFiles.partner(name);
    List<RawSource.Watched> mates = file.mates();
    if (mates.isEmpty()) {
      throw new TruncatedInputException("only one of %s and %s is there".formatted(name, partner));
    }
    ReadSource seconds = RawSource.of(mates.getLast(), partner, limits);
    try {
      return PairedSource.ofTwo(
          RawSource.of(mates.getFirst(), name, limits), name, seconds, partner);
    } catch (IOException | RuntimeException e) {
      seconds.close();
      throw e;
    }
  }
}
