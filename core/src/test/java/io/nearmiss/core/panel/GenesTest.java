package io.nearmiss.core.panel;

import static org.assertj.core.api.Assertions.assertThat;

import io.nearmiss.core.sequence.Alphabet;
import io.nearmiss.core.sequence.ByteRows;
import io.nearmiss.core.sequence.Catalog;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GenesTest {
  private final Random random = new Random(3);

  @ParameterizedTest
  @CsvSource({
    "blaKPC, blaKPC-2_1_AY034847 blaKPC-3_1_HM769262 blaKPC-25_1_KU216748",
    "blaCTX-M, blaCTX-M-15_1_AY044436 blaCTX-M-1_1_DQ915955 blaCTX-M-157_1_KM211510",
    "aadA, aadA1_2_FJ591054 aadA15_1_DQ393783 aadA1b_1_M95287 aadA2_1_M95288 ant(3)-Ia_1_X02340",
    "erm(C), erm(C)_13_M13761 erm(C)_1_V01278",
    "KPC, gb|AY034847.1|+|5-887|ARO:3002312|KPC-2 gb|AF395881.1|+|0-882|ARO:3002313|KPC-3",
    "tet(X), tet(X)_1_M37699",
    "MN908947.3-like, MN908947.3 MN996532.2"
  })
  void aGeneIsNamedByWhatItsAllelesNamesShare(String gene, String alleles) {
    byte[][] codes = new byte[alleles.split(" ").length][];
    Arrays.fill(codes, dna(300));
    assertThat(genes(alleles, codes).of(0).name()).isEqualTo(gene);
  }

  @Test
  void allelesOnEitherStrandAreOneGeneAndAFusionJoinsNone() {
    byte[] one = dna(800);
    byte[] other = dna(800);
    byte[] allele = changed(one, 50);
    Alphabet.reverseComplement(allele, allele.length);
    byte[] fusion = Arrays.copyOf(one, 1600);
    System.arraycopy(other, 0, fusion, 800, 800);
    Genes genes =
        genes("OXA-181 fusion OXA-48 OXA-1 far", one, fusion, allele, other, changed(one, 10));
    assertThat(genes.of(2).alleles()).containsExactly(0, 2);
    assertThat(genes.of(0).name()).isEqualTo("OXA-48-like");
    assertThat(genes.of(0).relatives()).containsExactly(0, 1, 2);
    assertThat(genes.areRelated(3, 1)).isTrue();
    assertThat(genes.areRelated(0, 3)).isFalse();
    assertThat(genes.areRelated(0, 4)).isFalse();
  }

  private static Genes genes(String names, byte[]... codes) {
    var rows = new ByteRows.Builder();
    Stream.of(names.split(" ")).forEach(name -> rows.append(name).endRow());
    int[] lengths = Stream.of(codes).mapToInt(each -> each.length).toArray();
    return new Genes(new Catalog(rows.take(), lengths), Alphabet.DNA, target -> codes[target]);
  }

  private static byte[] changed(byte[] codes, int every) {
    byte[] copy = codes.clone();
    for (int at = 0; at < copy.length; at += every) {
      copy[at] = Alphabet.complement(copy[at]);
    }
    return copy;
  }

  private byte[] dna(int length) {
    byte[] codes = new byte[length];
    for (int at = 0; at < length; at++) {
      codes[at] = (byte) (1 << random.nextInt(4));
    }
    return codes;
  }
}
