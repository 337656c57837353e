package io.nearmiss.gateway.cli.input;

import io.nearmiss.core.io.read.LetterCheck;
import io.nearmiss.core.io.read.SequenceReader;
import io.nearmiss.core.sequence.Alphabet;
import io.nearmiss.gateway.cli.terminal.Terminal;
import java.nio.file.Path;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;

/**
 * Opens a search's inputs and checks their letters. An input may be read twice, but draws each
 * warning once.
 */
public final class InputOpener implements Function<Path, Batches> {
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
  public Batches apply(Path file) {
    SequenceReader reader =
        SequenceReader.open(file).checking(new LetterCheck(alphabet, true, this::warn));
    return Batches.of(keepsPerBaseTags ? reader : reader.skippingPerBaseTags());
  }

  private void warn(String message) {
    if (warned.add(message)) {
      terminal.warn(message);
    }
  }
}
