package io.nearmiss.gateway.api;

import io.nearmiss.core.hit.Results;
import io.nearmiss.core.io.write.HitEncoder;
import io.nearmiss.core.io.write.OutputFormat;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A body whose parts are made only as the client takes them, by one thread at a time. */
public record Download(String mediaType, Stream<byte[]> parts) {
  public Download(String mediaType, byte[] header, Stream<byte[]> body, byte[] footer) {
    // Not flatMap, whose iterator would hold the whole body.
    this(mediaType, Stream.concat(Stream.concat(Stream.of(header), body), Stream.of(footer)));
  }

  /** Hits in one of the command line's formats. */
  public static Download of(OutputFormat format, HitEncoder encoder, Stream<Results> hits) {
    String charset = format.mediaType().startsWith("text/") ? "; charset=utf-8" : "";
    return new Download(
        format.mediaType() + charset,
        encoder.header(),
        hits.map(encoder::encode),
        encoder.footer());
  }

  /** What a source gives until it gives null. */
  public static <T> Stream<T> untilNull(Supplier<@Nullable T> next) {
    Supplier<Optional<T>> found = () -> Optional.ofNullable(next.get());
    return Stream.iterate(found.get(), Optional::isPresent, _ -> found.get())
        .map(Optional::orElseThrow);
  }
}
