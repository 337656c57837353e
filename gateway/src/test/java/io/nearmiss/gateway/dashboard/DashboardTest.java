package io.nearmiss.gateway.dashboard;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.microsoft.playwright.Locator;
import com.microsoft.playwright.Route;
import com.microsoft.playwright.options.FilePayload;
import io.nearmiss.gateway.call.DatabaseFiles;
import io.nearmiss.gateway.client.Genes;
import io.nearmiss.gateway.client.RemoteRun;
import io.nearmiss.gateway.client.ServiceClient;
import io.nearmiss.gateway.http.Isolates;
import io.nearmiss.gateway.http.Server;
import io.nearmiss.gateway.http.ServerSettings;
import java.io.IOException;
import java.net.http.HttpRequest.BodyPublishers;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DashboardTest extends PageTest {
  private static final String MARKUP = "<img/src=x/onerror=alert(1)><b>bold</b>&amp;";
  private static final String BARCODE = "flow_cell_id=FBA12345 barcode=barcode0";
  private static final String TOKEN = "a-token-for-the-dashboard-test";

  @TempDir Path folder;
  private Server server;

  @AfterEach
  void stop() {
    page.close();
    server.close();
  }

  @Test
  void startsARunFromFilesAndCountsEachHitOnceThroughARestart() throws IOException {
    serve(settings());
    page.getByText("Start your first run").click();
    choose("Upload a reference", "genes.fa", Genes.fasta("first", "second"));
    assertThat(page.getByText("genes is ready")).isVisible();
    choose("Drop read files", "a.fastq", Genes.reads(Genes.FIRST, 0, 30, BARCODE + 1));
    page.getByLabel("List every local match").check();
    page.getByLabel("Keep the run open").check();
    page.getByLabel("Alert on").fill("first");
    page.getByLabel("covering this much").fill("10");
    press("Start run");
    assertThat(total("Hits")).hasText("30");
    assertThat(rows("Hits")).hasCount(30);

    int port = server.uri().getPort();
    server.close();
    assertThat(page.locator("#stale")).containsText("not answering");
    choose("Add read files", "b.fastq", Genes.reads(Genes.SECOND, 30, 40, BARCODE + 2));
    choose("Add read files", "a.fastq", Genes.reads(Genes.FIRST, 0, 30, BARCODE + 1));
    server = Server.start(settings().port(port));
    assertThat(page.locator("#stale")).isHidden();
    assertThat(total("Hits")).hasText("40");
    assertThat(page.getByText("Uploading")).isHidden();
    press("Finish");
    press("Finish run");
    assertThat(page.locator("h1")).containsText("Finished");
    assertThat(total("Reads")).hasText("40");
    assertThat(rows("Hits")).hasCount(40);
    assertThat(rows("Targets, strongest")).containsText(new String[] {"first30", "second10"});
    assertThat(page.locator(".alerts .notice")).containsText(new String[] {"first in barcode01"});

    card("Hits").getByLabel("Sample").selectOption("barcode02");
    assertThat(rows("Hits")).hasCount(10);
    page.getByLabel("Alignment of hit 40").press("Enter");
    assertThat(page.locator("dialog")).containsText("99.0%, with 1 difference");
    assertThat(page.locator("dialog mark")).hasCount(2);
  }

  @Test
  void asksForTheTokenAndKeepsNamesAsTextOnThePageAndInDownloads() throws IOException {
    serve(settings().with("token", TOKEN));
    try (var client = new ServiceClient(server.uri().toString(), TOKEN)) {
      String reference = "<b>genes";
      client.put(
          "/v1/references/" + ServiceClient.escape(reference),
          BodyPublishers.ofString(Genes.fasta(MARKUP, "=1+1")));
      var run =
          RemoteRun.create(
              client,
              Map.of(
                  "reference",
                  reference,
                  "name",
                  MARKUP,
                  "mode",
                  "screen",
                  "alerts",
                  List.of(Map.of("target", "*"))));
      String reads =
          Genes.reads(Genes.SECOND, 0, 5, "")
              + Genes.reads(Genes.FIRST, 5, 70, "barcode=" + MARKUP);
      client.put(
          run.path() + "/inputs/%3Cb%3Ereads",
          BodyPublishers.ofString(reads.replace("@read", "@" + MARKUP)));
    }
    page.locator("dialog input").fill("wrong");
    press("Continue");
    assertThat(page.getByText("That token was refused")).isVisible();
    page.locator("dialog input").fill(TOKEN);
    press("Continue");
    page.getByText(MARKUP).click();
    assertThat(page.locator("h1")).containsText(MARKUP);
    for (String title : List.of("Targets, strongest", "Targets by sample", "Coverage", "Hits")) {
      assertThat(card(title)).containsText(MARKUP);
    }
    assertThat(rows("Hits")).hasCount(50);
    press("Older ›");
    assertThat(rows("Hits")).hasCount(20);
    for (String download : List.of("Download summary", "Download hits")) {
      String csv = Files.readString(page.waitForDownload(() -> press(download)).path());
      assertTrue(csv.contains("'=1+1") && csv.contains(MARKUP), csv);
    }
    rows("Hits").first().click();
    assertThat(page.locator("dialog")).containsText(MARKUP);
    assertThat(page.locator("main img, main b, dialog img, dialog b")).hasCount(0);
  }

  @Test
  void pairsChosenFilesAndOffersTheReadsThatMatched() throws IOException {
    serve(settings());
    page.getByText("Start your first run").click();
    choose("Upload a reference", "genes.fa", Genes.fasta("first", "second"));
    assertThat(page.getByText("genes is ready")).isVisible();
    String first = Genes.reads(Genes.FIRST, 0, 1, "1:N:0:A");
    String second = Genes.reads(Genes.SECOND, 0, 1, "2:N:0:A");
    choose("Drop read files", "s_R2.fastq", second);
    choose("Drop read files", "s_R1.fastq", first);
    page.getByText("Place whole reads").click();
    page.getByLabel("Mates").selectOption("paired");
    page.getByLabel("Keep the reads that match").check();
    press("Start run");
    assertThat(total("Hits")).hasText("2");
    Path saved = page.waitForDownload(() -> press("Download their reads")).path();
    assertEquals(first + second, Files.readString(saved));
  }

  @Test
  void watchesAPickedFolderWithASampleSheetAndShowsTheServersRefusals() throws IOException {
    Path barcode = Files.createDirectories(folder.resolve("runs/run 7/fastq_pass/barcode01"));
    Files.writeString(barcode.resolve("good.fastq"), Genes.reads(Genes.FIRST, 0, 12, ""));
    Files.writeString(barcode.resolve("bad.fastq"), "not reads\n");
    String policy =
        serve(settings().watchRoot(folder.resolve("runs"))).get("content-security-policy");
    assertTrue(policy.contains("default-src 'none'") && !policy.contains("unsafe"), policy);
    page.getByText("Start your first run").click();
    choose("Upload a reference", "genes.fa", Genes.fasta("same", "same"));
    assertThat(page.locator(".error:visible")).containsText("same");
    choose("Upload a reference", "genes.fa", Genes.fasta("first", "second"));
    assertThat(page.getByText("genes is ready")).isVisible();
    page.getByLabel("A sequencer’s folder").check();
    press("run 7 ›");
    assertThat(page.getByText("fastq_pass")).isVisible();
    byte[] sheet = "Barcode;Alias\r\n1;Zoë\r\n".getBytes(StandardCharsets.ISO_8859_1);
    page.getByLabel("Sample sheet").setInputFiles(new FilePayload("sheet.csv", "text/csv", sheet));
    page.getByLabel("List every local match").check();
    Locator differences = page.locator("fieldset:visible").getByLabel("Differences allowed");
    differences.fill("48");
    press("Start run");
    assertThat(page.locator(".error:visible")).containsText("must be below the window");
    differences.fill("3");
    page.locator("fieldset:visible").getByLabel("What may differ").selectOption("edit");
    press("Start run");
    assertThat(total("Hits")).hasText("12");
    assertThat(page.locator(".subtitle")).containsText("at most 3 differences");
    assertThat(card("Targets by sample")).containsText("Zoë");
    assertThat(rows("Input files").first()).containsText("not FASTA");

    page.getByText("Cluster").click();
    assertThat(total("Workers")).hasText("1");
    assertThat(total("Input")).hasText("Not held back");
  }

  @Test
  void detectsGenesBySampleAndOpensASampleAndAGene() throws IOException {
    var isolates = new Isolates(folder);
    String bla = isolates.gene(Isolates.BLA);
    String tet = Isolates.withChange(isolates.gene(Isolates.TET), 443);
    String odd = "50% a/b " + MARKUP;
    serve(settings());
    page.getByText("Start your first run").click();
    choose("Upload a reference", "panel.fa", isolates.panel());
    assertThat(page.getByText("panel is ready")).isVisible();
    choose("Annotations", "notes.csv", Isolates.ANNOTATIONS);
    choose(
        "Sample sheet",
        "sheet.csv",
        "barcode,alias,type\n1," + odd + ",\n2,water,negative_control\n3,lost,\n");
    choose("Drop read files", "a_barcode01.fastq", isolates.reads(bla, 1));
    page.getByLabel("Keep the run open").check();
    page.getByLabel("Alert on").fill("bla");
    press("Add another alert");
    page.getByLabel("Alert on").last().fill("tet");
    press("Start run");
    Locator genes = page.locator(".genes tbody tr:not(.sample)");
    assertThat(genes).containsText(new String[] {"Unresolved"});
    assertThat(page.locator(".notice")).containsText("The allele is not settled");

    choose(
        "Add read files", "b_barcode01.fastq", isolates.reads(bla, 19) + isolates.reads(tet, 30));
    choose("Add read files", "c_barcode02.fastq", isolates.reads(bla, 3));
    assertThat(genes.first())
        .hasText(Pattern.compile("Beta-lactambla-1.*Exact.*Also in the control water20"));
    assertThat(genes.nth(1)).hasText(Pattern.compile("Tetracyclinetet.*Variant443.>.30"));
    assertThat(page.locator(".notice").last()).containsText("The allele is bla-1");
    assertThat(page.locator(".notice")).hasCount(3);
    assertThat(page.locator(".error:visible")).containsText("negative control water holds bla");
    assertThat(page.locator(".genes .sample").nth(1)).containsText("lostNo reads so far");
    assertThat(page.locator(".lane").first()).containsText("exact after");
    press("Depth");
    assertThat(genes.first()).containsText("tet");

    Locator search = page.getByLabel("Find a gene");
    search.fill("van");
    assertThat(card("Genes by sample")).containsText("None so far in " + odd);
    search.fill("mcr");
    assertThat(card("Genes by sample")).containsText("Not in the panel");
    search.fill("meropenem");
    assertThat(genes.first()).containsText("bla-1");
    search.clear();
    press("Grid");
    assertThat(page.locator(".grid td a")).hasCount(3);
    assertThat(page.locator("main img, main b")).hasCount(0);

    page.locator(".grid thead a").first().click();
    page.reload();
    assertThat(page.locator("h1")).containsText(odd);
    assertThat(total("Reads")).hasText("50");
    page.getByText("Other files").click();
    String tsv = Files.readString(page.waitForDownload(() -> press("Calls (TSV)")).path());
    assertEquals(2, tsv.lines().filter(line -> line.startsWith(odd)).count(), tsv);
    assertEquals(3, tsv.lines().count(), tsv);

    genes.locator("a:has-text('tet_1')").click();
    assertThat(total("Changes")).hasText("1");
    assertThat(card("The call")).containsText("<b>Doxycycline</b>");
    assertThat(page.locator(".site .marked")).containsText("443");
    assertThat(card("Coverage")).containsText("all 900 bases");
    page.setViewportSize(360, 740);
    page.waitForCondition(() -> page.evaluate("document.documentElement.scrollWidth").equals(360));
  }

  @Test
  void databasesFoldersGiveFindingsThatSayWhenThereAreEnoughReads() throws IOException {
    var isolates = new Isolates(folder);
    serve(settings());
    page.getByText("Start your first run").click();
    page.getByText("Use databases such as").click();
    for (Path database :
        List.of(
            DatabaseFiles.resFinder(folder),
            DatabaseFiles.pointFinder(folder),
            DatabaseFiles.scheme(folder))) {
      page.getByLabel("Add a database’s folder").setInputFiles(database);
      assertThat(page.getByLabel("Chosen databases"))
          .containsText(String.valueOf(database.getFileName()));
    }
    choose(
        "Drop read files",
        "PAA1_pass_barcode01_ab12cd34_0.fastq",
        isolates.reads(Isolates.genome(2), 3));
    page.getByLabel("Keep the run open").check();
    press("Start run");
    assertThat(card("Findings")).containsText("0 of 1 sample with enough reads");
    assertThat(rows("Findings"))
        .containsText(Pattern.compile("Needs more reads.*drugs not covered"));

    choose(
        "Add read files",
        "PAA1_pass_barcode01_ab12cd34_1.fastq",
        isolates.reads(Isolates.genome(2), 22));
    assertThat(rows("Findings"))
        .containsText(Pattern.compile("Enough reads 2.×2Beta-lactam: blaX-2Isoniazid: katG S83L$"));
    assertThat(card("Findings")).containsText("From resfinder_db 2.4.0, species, mlst.");

    rows("Findings").locator("a").click();
    assertThat(card("Findings")).containsText("Type 2 in mlst adk(2) gyrB(2) icd(2)");
    assertThat(rows("Findings"))
        .containsText(
            new String[] {
              "foundAmpicillin, CeftazidimeblaX-2", "katG S83LIn doubt", "not foundErythromycin"
            });
    page.getByText("Other files").click();
    String csv = Files.readString(page.waitForDownload(() -> press("Drugs (CSV)")).path());
    assertTrue(csv.contains("barcode01,Ceftazidime,Beta-lactam,found,blaX-2,"), csv);
  }

  @Test
  void plotsAComparisonThatZoomsAndNamesCoordinates() {
    serve(settings());
    page.getByText("Comparisons").click();
    choose("Upload a reference", "part.fa", ">part\n" + Genes.SECOND);
    assertThat(page.getByText("part is ready")).isVisible();
    choose("Upload a reference", "genes.fa", Genes.fasta("first", "second"));
    assertThat(page.getByText("genes is ready")).isVisible();
    press("Compare");
    assertThat(page.locator(".readout")).hasText("1 match in view.");
    var plot = page.locator(".u-over").boundingBox();
    page.mouse().move(plot.x + plot.width * 1250 / 1600, plot.y + plot.height / 2);
    assertThat(page.locator(".readout")).containsText("→ second 1–700 · ↑ part 1–700");
    page.mouse().move(0, 0);
    page.route("**/dots?*", Route::abort);
    for (String key : List.of("+", "ArrowLeft", "ArrowLeft")) {
      page.locator(".dot-plot").press(key);
    }
    assertThat(page.locator("#stale")).isVisible();
    page.unrouteAll();
    assertThat(page.locator(".readout")).hasText("0 matches in view.");

    page.getByText("Comparisons").click();
    page.getByLabel("First sequence").selectOption("part");
    page.getByLabel("Second sequence").selectOption("genes");
    page.getByLabel("Alignment").selectOption("edit");
    press("Compare");
    assertThat(page.locator(".page-head"))
        .containsText("100% of part and 43.7% of genes are aligned.");
  }

  @Test
  void replacesAReferenceWhenToldToAndKeepsItsNameReadableOnAPhone() {
    page.setViewportSize(360, 740);
    serve(settings());
    page.getByText("References").click();
    choose("Upload a reference", "resistance.fa", ">one\n" + Genes.SECOND);
    assertThat(page.getByText("resistance is ready")).isVisible();
    choose("Upload a reference", "resistance.fa", Genes.fasta("first", "second"));
    press("Replace");
    Locator cells = rows("Stored references").locator("td");
    assertThat(cells.nth(2)).hasText("2");
    assertTrue(cells.first().locator("span").boundingBox().height < 30, "the name takes one line");
    assertEquals(360, page.evaluate("document.documentElement.scrollWidth"));
  }

  @Test
  void aRunWithoutAWorkerSaysWhyItWaits() {
    serve(settings().with("cluster.port", 0).with("cluster.worker", false));
    page.getByText("Start your first run").click();
    choose("Upload a reference", "genes.fa", Genes.fasta("first", "second"));
    press("Start run");
    assertThat(page.locator(".error:visible")).containsText("No worker is up, so this run waits");
  }

  private ServerSettings settings() {
    return ServerSettings.of(folder.resolve("data")).port(0).threads(1);
  }

  /** Starts the server and opens its first page, whose response headers it returns. */
  private Map<String, String> serve(ServerSettings settings) {
    server = Server.start(settings);
    return page.navigate(server.uri().toString()).headers();
  }
}
