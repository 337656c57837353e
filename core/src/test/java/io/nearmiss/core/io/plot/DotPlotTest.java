package io.nearmiss.core.io.plot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.nearmiss.core.hit.Cigar;
import io.nearmiss.core.hit.HitBatch;
import io.nearmiss.core.sequence.BadSettingException;
import io.nearmiss.core.sequence.ByteRows;
import io.nearmiss.core.sequence.Catalog;
import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import java.util.Random;
import javax.imageio.ImageIO;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.w3c.dom.Document;

class DotPlotTest {
  private static final int LETTERS = 8_600_000;

  @Test
  void longHitsStandOutOfNoiseInTheirStrandsColours() throws IOException {
    Catalog genome = catalog(List.of("genome"), LETTERS);
    var hits = new HitBatch.Builder();
    add(hits, false, 0, 0, LETTERS / 2);
    add(hits, true, LETTERS / 2, LETTERS / 2, LETTERS / 2);
    var random = new Random(1);
    for (int i = 0; i < 500_000; i++) {
      add(hits, i % 2 == 0, random.nextInt(LETTERS - 20), random.nextInt(LETTERS - 20), 20);
    }
    var plot = new DotPlot(genome, genome, "test");
    plot.add(hits.take(), 0);
    BufferedImage image = ImageIO.read(bytes(plot, DotPlot.Format.PNG));
    assertThat(pixel(image, 100, 100)).isEqualTo(0x0072b2);
    assertThat(pixel(image, 500, 789)).isEqualTo(0xd55e00);
    int solid = 0;
    for (int x = 500; x < 800; x++) {
      for (int y = 20; y < 400; y++) {
        solid += (pixel(image, x, y) & 0xff00) < 0x9000 ? 1 : 0;
      }
    }
    assertThat(solid).isLessThan(100);
  }

  @Test
  void namesStayTextInSvg() throws Exception {
    String name = "<script>a&b\u0001</script>";
    var plot = new DotPlot(catalog(List.of(name), 100), catalog(List.of("one", "two"), 50), "t");
    Document svg =
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(bytes(plot, DotPlot.Format.SVG));
    assertThat(svg.getElementsByTagName("script").getLength()).isZero();
    assertThat(svg.getDocumentElement().getTextContent())
        .contains("Query: <script>a&b", "Target: 2 sequences", "one", "two", "0 hits");
  }

  @Test
  void ticksAreRound() {
    assertThat(labels(4_639_675)).startsWith("0", "0.5 M", "1 M").endsWith("4.5 M");
    assertThat(labels(7)).containsExactly("0", "1", "2", "3", "4", "5", "6", "7");
    assertThat(labels(1500)).endsWith("1200", "1400");
    assertThat(labels(50_000)).endsWith("40 k", "50 k");
    assertThat(labels(0)).containsExactly("0", "1");
  }

  @Test
  void theExtensionNamesTheFormat() {
    assertThat(DotPlot.Format.ofFile("a.b.Svg")).isEqualTo(DotPlot.Format.SVG);
    assertThatThrownBy(() -> DotPlot.Format.ofFile("plot.pdf"))
        .isInstanceOf(BadSettingException.class)
        .hasMessageContaining("plot.pdf");
  }

  private static List<String> labels(int letters) {
    return new PlotAxis(catalog(List.of("s"), letters), 800)
        .ticks().stream().map(PlotAxis.Tick::label).toList();
  }

  /** The colour at so many pixels from the plot's origin. */
  private static int pixel(BufferedImage image, int x, int y) {
    return image.getRGB(90 + x, 929 - y) & 0xffffff;
  }

  private static void add(HitBatch.Builder hits, boolean reverse, int query, int target, int n) {
    hits.add(0, 0, reverse, query, query + n, target, target + n, 0, new Cigar());
  }

  private static Catalog catalog(List<String> names, int length) {
    var rows = new ByteRows.Builder();
    names.forEach(name -> rows.append(name).endRow());
    return new Catalog(rows.take(), names.stream().mapToInt(_ -> length).toArray());
  }

  private static ByteArrayInputStream bytes(DotPlot plot, DotPlot.Format format)
      throws IOException {
    var out = new ByteArrayOutputStream();
    plot.write(format, out);
    return new ByteArrayInputStream(out.toByteArray());
  }
}
