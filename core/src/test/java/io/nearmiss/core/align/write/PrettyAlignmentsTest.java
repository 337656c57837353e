package io.nearmiss.core.align.write;

import static org.assertj.core.api.Assertions.assertThat;

import io.nearmiss.core.align.AlignAlgorithm;
import io.nearmiss.core.align.Aligner;
import io.nearmiss.core.align.scoring.AlignMode;
import io.nearmiss.core.align.scoring.AlignSpec;
import io.nearmiss.core.align.scoring.Scoring;
import io.nearmiss.core.backend.Backend;
import io.nearmiss.core.sequence.Alphabet;
import java.io.IOException;
import java.io.StringWriter;
import org.junit.jupiter.api.Test;

class PrettyAlignmentsTest {
  @Test
  void namesAndLettersCannotSteerATerminal() throws IOException {
    var spec = new AlignSpec(AlignMode.LCS, Scoring.commonLetters(Alphabet.TEXT));
    byte[] letters = {'a', (byte) 0x9b, 'b'};
    var out = new StringWriter();
    new PrettyAlignments(spec, out)
        .write(
            new SequencePair("\033[2J", letters, false, "t\007", letters),
            new Aligner(spec, AlignAlgorithm.AUTO, Backend.SCALAR).align(letters, letters));
    assertThat(out.toString())
        .isEqualTo(
            """
            ?[2J against t?: length 3, identity 3/3 (100.0%), mismatches 0, gap letters 0
            subsequence a?b

            query  0 a?b 3
                     |||
            target 0 a?b 3
            """);
  }
}
