package io.nearmiss.node.ingest;

import io.nearmiss.core.io.read.MateReader;
import io.nearmiss.core.sequence.SequenceBatch;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An input that is read as whole fragments. */
public record PairedSource(MateReader reader, List<ReadSource> sources) implements ReadSource {

  /** The fragments of a source in which mates are neighbours. */
  public static ReadSource interleaved(ReadSource source, String name) {
    return source instanceof PairedSource
        ? source
        : new PairedSource(MateReader.interleaved(source::next, name), List.of(source));
  }

  public static ReadSource ofTwo(
      ReadSource firsts, String firstName, ReadSource seconds, String secondName) {
    return new PairedSource(
        MateReader.ofTwo(firsts::next, firstName, seconds::next, secondName),
        List.of(firsts, seconds));
  }

  @Override
  public @Nullable SequenceBatch next(int maxLetters) {
    return reader.next(maxLetters);
  }

  @Override
  public List<RawSource> rawFiles() {
    List<RawSource> raw = sources.stream().flatMap(each -> each.rawFiles().stream()).toList();
    return raw.size() == sources.size() ? raw : List.of();
  }

  @Override
  public void stored(long reads) {
    sources.forEach(source -> source.stored(reads));
  }

  @Override
  public void follow(long earlierRecords) {
    reader.follow(earlierRecords);
  }

  @Override
  public void close() {
    sources.forEach(ReadSource::close);
  }
}
