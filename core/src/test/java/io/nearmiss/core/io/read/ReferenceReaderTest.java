package io.nearmiss.core.io.read;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.nearmiss.core.sequence.Alphabet;
import io.nearmiss.core.sequence.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReferenceReaderTest {
  @TempDir Path folder;
  private final List<String> warnings = new ArrayList<>();
  private Alphabet alphabet = Alphabet.DNA;

  @Test
  void repeatsAreMergedWithinAndAcrossFiles() throws IOException {
    assertThat(names(">a\nACGT\n>b\nAC\n>a other words\nac\ngt\n>c\nAC\n", ">b\nAC\n>d\nA\n"))
        .containsExactly("a", "b", "c", "d");
    assertThat(warnings).hasSize(2);
    assertThat(warnings.getFirst()).contains("0.fa: merged 1 record").endsWith("(a)");
  }

  @Test
  void oneNameWithOtherLettersIsRefused() {
    assertThatThrownBy(() -> names(">a\nACGT\n", ">b\nA\n>a\nACGA\n"))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("1.fa: record 2 (a): an earlier record has this name");
  }

  @Test
  void inTextAnotherCaseIsAnotherLetter() {
    alphabet = Alphabet.TEXT;
    assertThatThrownBy(() -> names(">a\nhello\n>a\nHELLO\n")).hasMessageContaining("other letters");
  }

  @Test
  void aFileWithoutRecordsIsRefused() {
    assertThatThrownBy(() -> names(">a\nA\n", "\n")).hasMessageEndingWith("holds no sequences");
  }

  private List<String> names(String... contents) throws IOException {
    List<Path> files = new ArrayList<>();
    for (String content : contents) {
      files.add(Files.writeString(folder.resolve(files.size() + ".fa"), content));
    }
    List<String> names = new ArrayList<>();
    ReferenceReader.read(
        files,
        alphabet,
        true,
        warnings::add,
        batch -> IntStream.range(0, batch.size()).mapToObj(batch::name).forEach(names::add));
    return names;
  }
}
