package io.nearmiss.gateway.cli.align;

import io.nearmiss.core.align.Aligner;
import io.nearmiss.core.align.write.SequencePair;
import io.nearmiss.core.sequence.Alphabet;
import io.nearmiss.gateway.cli.terminal.Terminal;
import java.util.BitSet;
import java.util.concurrent.atomic.AtomicBoolean;

/** Warns, once, of a local alignment that would be far better on the other strand. Thread-safe. */
final class OtherStrand {
  /** The longest k-mers, whose table takes 32 MB. */
  private static final int MAX_K = 14;

  private final Terminal terminal;
  private final AtomicBoolean warned = new AtomicBoolean();

  OtherStrand(Terminal terminal) {
    this.terminal = terminal;
  }

  void check(SequencePair forward, long score, Aligner aligner) {
    if (warned.get() || !sharesMoreInReverse(forward.query(), forward.target())) {
      return;
    }
    long other = aligner.score(forward.otherStrand().query(), forward.target()).value();
    if (other >= 2 * score && !warned.getAndSet(true)) {
      terminal.warn(
          "%s against %s scores %d, but %d on the other strand; --strand both tries each"
              .formatted(forward.queryName(), forward.targetName(), score, other));
    }
  }

  /** Counts shared k-mers, which spares most pairs a second alignment. */
  private static boolean sharesMoreInReverse(byte[] query, byte[] target) {
    byte[] longer = query.length > target.length ? query : target;
    byte[] shorter = query.length > target.length ? target : query;
    // One k-mer in about 64 is then shared by chance.
    int k = Math.min(MAX_K, 3 + (33 - Integer.numberOfLeadingZeros(longer.length)) / 2);
    int mask = (1 << 2 * k) - 1;
    var present = new BitSet(mask + 1);
    for (int at = 0, kmer = 0; at < longer.length; at++) {
      kmer = (kmer << 2 | base(longer[at])) & mask;
      present.set(kmer);
    }
    int forward = 0;
    int reverse = 0;
    for (int at = 0, kmer = 0, turned = 0; at < shorter.length; at++) {
      kmer = (kmer << 2 | base(shorter[at])) & mask;
      turned = turned >>> 2 | (3 - base(shorter[at])) << 2 * (k - 1);
      forward += present.get(kmer) ? 1 : 0;
      reverse += present.get(turned) ? 1 : 0;
    }
    return reverse > forward + 3 * Math.sqrt(forward + 1);
  }

  private static int base(byte letter) {
    return Integer.numberOfTrailingZeros(Alphabet.DNA.code(letter)) & 3;
  }
}
