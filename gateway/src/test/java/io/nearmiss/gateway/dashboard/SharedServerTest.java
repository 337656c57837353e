package io.nearmiss.gateway.dashboard;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;

import com.microsoft.playwright.Locator;
import io.nearmiss.gateway.api.Json;
import io.nearmiss.gateway.client.Genes;
import io.nearmiss.gateway.http.Api;
import io.nearmiss.gateway.http.Isolates;
import io.nearmiss.gateway.http.Lab;
import io.nearmiss.gateway.http.Server;
import io.nearmiss.gateway.http.ServerSettings;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.poi.xssf.usermodel.XSSFWorkbook;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;

/** One server for all of a class's tests, with a panel and a finished run on it. */
abstract class SharedServerTest extends PageTest {
  static final String SHV = Genes.letters(3, 860);
  static final String OPERON = Genes.letters(4, 2000);
  static final String ERM = Genes.letters(5, 730);
  static final String MEC_A1 = Genes.letters(6, 900);
  static final String RPO = Genes.letters(7, 1500);

  @TempDir static Path folder;
  static Server server;
  static Api api;
  static Isolates isolates;
  static String annotations;

  /** A finished detect run. */
  static String ward;

  @BeforeAll
  static void serve() throws IOException {
    Path root = Files.createDirectories(folder.resolve("runs"));
    server =
        Server.start(ServerSettings.of(folder.resolve("data")).port(0).threads(1).watchRoot(root));
    api = new Api(server.uri());
    isolates = new Isolates(folder);
    api.put("/v1/references/genes", Genes.fasta("first", "second")).is(201);
    String panel =
        entry("blaSHV-1", SHV)
            + entry("blaSHV-12", changed(SHV, 200, 400, 600))
            + entry("blaSHV-13", changed(SHV, 300))
            + entry("VanHAX", OPERON)
            + entry("erm(C)", ERM)
            + entry("mecA", Genes.letters(8, 900))
            + entry("mecA1", MEC_A1)
            + entry("mcr-1.1", Genes.letters(9, 900))
            + entry("rpoB", RPO);
    api.put("/v1/references/panel", panel).is(201);
    annotations =
        """
        target,class,drug,change
        VanHAX_1_AB00001,Glycopeptide,Vancomycin,
        mcr-1.1_1_AB00001,Polymyxin,Colistin,
        rpoB_1_AB00001,Rifamycin,Rifampicin,%s
        """
            .formatted(changeAt(RPO, 700));
    List<Map<String, String>> alerts =
        Stream.of("vanA", "blaSHV-1", "mecA", "rifampicin")
            .map(name -> Map.of("target", name))
            .toList();
    ward =
        open(
            Map.of(
                "reference", "panel",
                "mode", "detect",
                "annotations", annotations,
                "sampleSheet", "barcode,alias\n1,deep\n2,faint\n3,lost\n",
                "alerts", alerts));
    String deep =
        Stream.of(
                OPERON,
                changed(ERM, 60, 120, 180, 240, 300, 360, 420, 480, 540),
                MEC_A1,
                changed(SHV, 200, 400, 600),
                changed(RPO, 700))
            .map(gene -> isolates.reads(gene, 25))
            .collect(Collectors.joining());
    api.put(ward + "/inputs/barcode01.fq", deep).is(200);
    // A single read whose one error happens to be the base of another allele.
    String misleading = Lab.fastq("one", changed(SHV, 300)).replace('I', '-');
    api.put(ward + "/inputs/barcode02.fq", misleading).is(200);
    finish(ward);
  }

  @AfterAll
  static void stop() {
    api.close();
    server.close();
  }

  static Path workbook(String... lines) throws IOException {
    Path file = folder.resolve("sheet.xlsx");
    try (var book = new XSSFWorkbook();
        var out = Files.newOutputStream(file)) {
      var sheet = book.createSheet();
      for (String line : lines) {
        var row = sheet.createRow(sheet.getPhysicalNumberOfRows());
        for (String cell : line.split(",", -1)) {
          row.createCell(row.getPhysicalNumberOfCells()).setCellValue(cell);
        }
      }
      book.write(out);
    }
    return file;
  }

  void watch(String name) {
    visit("/v1/new");
    reference().selectOption("panel");
    page.getByLabel("A sequencer’s folder").check();
    press(name + " ›");
    assertThat(page.locator("strong:text-is('" + name + "')")).isVisible();
    press("Start run");
  }

  /** Whole and at once, as a sequencer renames a finished batch. */
  static void write(String name, String text) throws IOException {
    Path file = folder.resolve("runs").resolve(name);
    Files.createDirectories(file.getParent());
    byte[] bytes = name.endsWith(".gz") ? Lab.gzip(text) : text.getBytes(StandardCharsets.UTF_8);
    Files.move(Files.write(folder.resolve("unfinished"), bytes), file);
  }

  void assertAnswer(String search, String... words) {
    Locator box = page.getByLabel("Find a gene");
    box.clear();
    assertThat(page.locator(".answer")).hasCount(0);
    box.fill(search);
    for (String each : words) {
      assertThat(page.locator(".answer")).containsText(each);
    }
  }

  Locator reference() {
    return card("1. What").locator("select");
  }

  Locator alerts() {
    return page.locator(".notice:has-text('Alert:')");
  }

  Locator geneRows() {
    return page.locator(".genes tbody tr:not(.sample)");
  }

  void visit(String route) {
    page.navigate(server.uri().resolve("/#" + route.substring("/v1".length())).toString());
  }

  static Locator.FilterOptions having(String pattern) {
    return new Locator.FilterOptions().setHasText(Pattern.compile(pattern));
  }

  static String open(Map<String, Object> settings) {
    return api.openRun(Json.text(settings));
  }

  static void finish(String run) {
    api.post(run + "/finish", "");
    api.awaitState(run, "finished");
  }

  static String entry(String gene, String letters) {
    return ">" + gene + "_1_AB00001\n" + letters + "\n";
  }

  static String changed(String gene, int... positions) {
    return IntStream.of(positions).boxed().reduce(gene, Isolates::withChange, (_, last) -> last);
  }

  static String changeAt(String gene, int position) {
    char after = changed(gene, position).charAt(position - 1);
    return "%d%s>%s".formatted(position, gene.charAt(position - 1), after);
  }
}
