package io.nearmiss.gateway.cli.input;

import io.nearmiss.core.io.read.Inflaters;
import io.nearmiss.core.io.read.LetterCheck;
import io.nearmiss.core.io.read.SequenceReader;
import io.nearmiss.core.sequence.Alphabet;
import io.nearmiss.gateway.cli.terminal.Terminal;
import io.nearmiss.node.ingest.ReadSource;
import java.nio.file.Path;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * Opens a search's inputs and checks their letters. An input may be read twice, but draws each
 * warning once.
 */
public final class InputOpener implements Function<Path, ReadSource> {
  private final Alphabet alphabet;
  private final boolean keepsPerBaseTags;
  private final Terminal terminal;
  private final Set<String> warned = ConcurrentHashMap.newKeySet();

  public InputOpener(Alphabet alphabet, boolean keepsPerBaseTags, Terminal terminal) {
    this.alphabet = alphabet;
    this.keepsPerBaseTags = keepsPerBaseTags;
    this.terminal = terminal;
  }

  @Override
  public ReadSource apply(Path file) {
    return checked(SequenceReader.open(file), this::warn);
  }

  /** Opens a regular file before its turn. The giving of each warning is left for {@code later}. */
  ReadSource open(Path file, Inflaters inflaters, Consumer<Runnable> later) {
    return checked(
        SequenceReader.open(file, inflaters), message -> later.accept(() -> warn(message)));
  }

  private ReadSource checked(SequenceReader opened, Consumer<String> warnings) {
    SequenceReader reader = opened.checking(new LetterCheck(alphabet, true, warnings));
    return ReadSource.of(keepsPerBaseTags ? reader : reader.skippingPerBaseTags());
  }

  private void warn(String message) {
    if (warned.add(message)) {
      terminal.warn(message);
    }
  }
}
