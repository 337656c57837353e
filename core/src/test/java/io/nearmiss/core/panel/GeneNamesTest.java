package io.nearmiss.core.panel;

import static org.assertj.core.api.Assertions.assertThat;

import io.nearmiss.core.sequence.Alphabet;
import io.nearmiss.core.sequence.Catalog;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GeneNamesTest {
  private static final GeneNames NAMES = panel();

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "ermC | erm(C)",
        "ERM[c] | erm(C)",
        "KPC2 | blaKPC-2",
        "bla kpc‑2 | blaKPC-2",
        "blaKPC | blaKPC-2 blaKPC-21",
        "kpc* | blaKPC-2 blaKPC-21",
        "blaKPC-2_* | blaKPC-2",
        "blaKPC-2_1_AB00001 | blaKPC-2",
        "blaKP |",
        "blaNDM-1 | NDM-1",
        "blaNDM* | NDM-1",
        "TEM-1 | blaTEM-1A blaTEM-1B",
        "blaOXY-11 |",
        "OXY-1-1 | blaOXY-1-1",
        "mcr-1 | mcr-1.1",
        "mecA | mecA",
        "erm | erm(C) erm",
        "mec | mecA mecA1",
        "vanA | VanHAX VanA_bc",
        "*vanA* | VanHAX VanA_bc",
        "vanB |",
        "vanC | VanC1XY",
        "qnrC | qnrC",
        "aph(2″) | aac(6')-aph(2'')",
        "aph(2') |",
        "sul1 | sul1 cassette",
        "() |",
        "bla*1 | blaKPC-2 blaKPC-21 blaTEM-1A blaTEM-1B blaTEM-10 blaOXY-1-1"
      })
  void aNameMeansWholeGenesAndAlleles(String name, String expected) {
    assertThat(NAMES.find(name).stream().mapToObj(GeneNamesTest::symbol))
        .containsExactly(expected == null ? new String[0] : expected.split(" "));
  }

  private static String symbol(int target) {
    return TargetName.of(NAMES.catalog().name(target)).gene();
  }

  /** Unrelated sequences, except that the cassette holds sul1. */
  private static GeneNames panel() {
    var random = new Random(1);
    Map<String, byte[]> genes = new LinkedHashMap<>();
    String symbols =
        "erm(C) blaKPC-2 blaKPC-21 NDM-1 blaTEM-1A blaTEM-1B blaTEM-10 blaOXY-1-1 mcr-1.1 mcr-10.1"
            + " mecA mecA1 VanHAX VanA_bc VanC1XY qnrC qnrVC1 aac(6')-aph(2'') sul1 cassette erm";
    for (String symbol : symbols.split(" ", -1)) {
      byte[] codes = new byte[symbol.matches("Van.*X.?|cassette") ? 2000 : 660];
      for (int i = 0; i < codes.length; i++) {
        codes[i] = (byte) (1 << random.nextInt(4));
      }
      genes.put(symbol + "_1_AB00001", codes);
    }
    System.arraycopy(genes.get("sul1_1_AB00001"), 0, genes.get("cassette_1_AB00001"), 500, 660);
    Map<String, Integer> lengths = new LinkedHashMap<>();
    genes.forEach((name, codes) -> lengths.put(name, codes.length));
    Catalog catalog = Catalog.of(lengths);
    return new GeneNames(
        catalog, new Genes(catalog, Alphabet.DNA, target -> genes.get(catalog.name(target))));
  }
}
