package io.nearmiss.gateway.dashboard;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.microsoft.playwright.Dialog;
import com.microsoft.playwright.Download;
import com.microsoft.playwright.Locator;
import com.microsoft.playwright.Route;
import io.nearmiss.gateway.client.Genes;
import io.nearmiss.gateway.http.Lab;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** What the pages say must be true, and a click must act on what the user sees. */
class TruePagesTest extends SharedServerTest {
  @Test
  void theSearchFindsAGeneHoweverItIsNamedAndRulesOutOnlyWhatTheReadsDo() {
    visit(ward);
    assertAnswer("vanA", "Found in deep", "Not covered in faint", "No reads in lost", "VanHAX");
    assertThat(geneRows()).containsText(new String[] {"VanHAX"});
    assertAnswer("ermC", "Found in deep");
    assertAnswer("SHV12", "Found in deep");
    assertAnswer("vancomycin", "Found in deep");
    assertAnswer("colistin", "Not found in deep", "Not covered in faint", "means mcr-1.1");
    assertAnswer("rifampicin", "Found in deep", "Not covered in faint");
    assertAnswer(changeAt(ERM, 540), "Found in deep");
    assertAnswer("mecA", "Not found in deep. Similar in name, and present: mecA1");
    assertAnswer(
        "blaSHV-1", "Not ruled out in faint", "Not found in deep. Related, and present: blaSHV-12");
    assertAnswer("NDM", "Not in the panel");
  }

  @Test
  void anAlertNamesItsRuleAndSparesOtherAlleles() {
    visit(ward);
    assertThat(alerts()).hasCount(3);
    for (String alert :
        List.of(
            "VanHAX.* in deep.*Rule “vanA”",
            "rpoB in deep.*Rule “rifampicin”",
            "blaSHV in faint.*not settled.*Rule “blaSHV-1”")) {
      assertThat(alerts().filter(having(alert))).hasCount(1);
    }
  }

  @Test
  void theGridHasARowForEachGeneAndAKeyAndIsFoundAgainAsItWasLeft() {
    visit(ward);
    press("Grid");
    page.getByLabel("Find a gene").fill("shv");
    assertThat(page.locator(".grid tbody th[scope=row]")).hasText(new String[] {"blaSHV"});
    assertThat(page.locator(".grid td a")).hasCount(2);
    assertThat(page.locator(".status-key")).containsText("? no reads");
    page.locator(".grid td a").first().click();
    assertThat(page.locator("h1")).containsText("blaSHV-12");
    page.goBack();
    assertThat(page.getByLabel("Find a gene")).hasValue("shv");
    assertThat(page.locator(".grid td a")).hasCount(2);
  }

  @Test
  void aMinorityChangeAndAnAmpliconAreShownFoundAndAlerted() {
    List<Map<String, Object>> alerts =
        List.of(Map.of("target", "rifampicin", "minBreadth", 0.6), Map.of("target", "ermC"));
    String run =
        open(
            Map.of(
                "reference",
                "panel",
                "mode",
                "detect",
                "annotations",
                annotations,
                "alerts",
                alerts));
    String resistant = changed(RPO, 700);
    String shortReads =
        IntStream.rangeClosed(0, RPO.length() - 150)
            .mapToObj(
                at -> Lab.fastq("r" + at, (at % 4 == 0 ? resistant : RPO).substring(at, at + 150)))
            .collect(Collectors.joining());
    api.put(run + "/inputs/a.fq", shortReads).is(200);
    api.put(run + "/inputs/b.fq", isolates.reads(resistant.substring(500, 900), 25)).is(200);
    api.put(run + "/inputs/c.fq", isolates.reads(ERM.substring(0, 300), 25)).is(200);
    visit(run);
    assertThat(geneRows()).containsText(new String[] {"rpoB", "Partial", "Partial"});
    assertThat(geneRows().first()).hasText(Pattern.compile("Mixed700.>. 2[3-7]%"));
    assertThat(alerts()).hasCount(2);
    assertAnswer("rifampicin", "Found in a, b", "Not covered in c");
    assertAnswer("ermC", "Not ruled out in c");
    finish(run);
    assertThat(alerts().first()).containsText("erm(C) in c. The reads cover only part of it");
    assertAnswer("rpoB", "Found in a");
    geneRows().first().locator("a").click();
    assertThat(page.locator("h1")).containsText("Mixed");
    assertThat(page.locator(".site .marked")).containsText("700");
  }

  @Test
  void theFormShowsWhatARuleMatches() {
    visit("/v1/new");
    reference().selectOption("panel");
    Locator rule = page.getByLabel("Alert on");
    Locator form = card("4. Names");
    rule.fill("shv-1");
    assertThat(form).containsText("Matches blaSHV-1 (1 sequence)");
    page.getByLabel("List every local match").check();
    assertThat(form).containsText("picks only some alleles of blaSHV");
    page.getByLabel("Detect genes").check();
    rule.fill("vancomycin");
    assertThat(form).containsText("matches no sequence");
    choose("Annotations", "drugs.csv", annotations);
    assertThat(form).containsText("Matches VanHAX");
  }

  @Test
  void aDownloadHasTheFiltersOfTheMomentAndNamesThem() throws IOException {
    String run = open(Map.of("reference", "genes", "mode", "screen", "name", "soil"));
    String reads =
        Genes.reads(Genes.FIRST, 0, 3, "barcode=barcode01")
            + Genes.reads(Genes.SECOND, 3, 8, "barcode=barcode02");
    api.put(run + "/inputs/a", reads).is(200);
    visit(run);
    assertThat(rows("Hits")).hasCount(8);
    // The table's rows never arrive, so the page cannot have caught up with the filters.
    page.route("**/hits/latest?*limit=50*", _ -> {});
    card("Hits").getByLabel("Sample").selectOption("barcode02");
    card("Hits").getByLabel("Target").fill("second");
    String button = "Download all that pass the filters";
    Download saved = page.waitForDownload(() -> press(button));
    assertEquals("soil-barcode02-second-hits.csv", saved.suggestedFilename());
    assertEquals(1 + 5, Files.readAllLines(saved.path()).size());

    List<Download> wrong = new ArrayList<>();
    page.onDownload(wrong::add);
    page.getByLabel("Differences up to").pressSequentially("1e");
    press(button);
    assertThat(card("Hits").locator(".error")).containsText("must be a whole number");
    page.getByLabel("Differences up to").fill("1");
    card("Hits").getByLabel("Target").fill("third");
    press(button);
    assertThat(card("Hits").locator(".error")).containsText("no sequence named third");
    assertEquals(List.of(), wrong);
  }

  @Test
  void aRunWaitsForItsReferenceThroughAnOutage() {
    page.route("**/v1/{references,server}", Route::abort);
    visit("/v1/new");
    assertThat(page.locator("#stale")).isVisible();
    page.unrouteAll();
    assertThat(reference()).containsText("genes");
    assertThat(page.getByText("Folder to watch")).isAttached();

    page.route("**/v1/references/late*", Route::abort);
    choose("Upload a reference", "late.fa", ">late\n" + ERM);
    assertThat(page.getByText("late will be sent when it is back")).isVisible();
    press("Start run");
    page.unrouteAll();
    assertThat(page.locator(".subtitle")).containsText("late · genes with");
  }

  @Test
  void proseIsNoReferenceAndStartsNothing() {
    visit("/v1/new");
    assertThat(reference()).containsText("genes");
    List<Route> held = new ArrayList<>();
    page.route("**/v1/references/hello*", held::add);
    choose("Upload a reference", "hello.txt", "hello world\n");
    press("Start run");
    page.waitForCondition(() -> !held.isEmpty());
    held.getFirst().resume();
    assertThat(page.locator(".error:visible"))
        .containsText(new String[] {"hello is neither FASTA nor", "Nothing was started"});
  }

  @Test
  void aDoubleClickStartsOneComparison() {
    visit("/v1/comparisons");
    page.getByLabel("First sequence").selectOption("genes");
    assertThat(page.getByText("Use databases")).hasCount(0);
    page.getByLabel("Second sequence").selectOption("genes");
    page.locator("button.primary").evaluate("button => { button.click(); button.click(); }");
    assertThat(page.locator("h1")).containsText("Finished");
    assertEquals(1, api.get("/v1/comparisons").json().path("comparisons").size());
  }

  @Test
  void aLocateRunCountsEveryPatternsSites() throws IOException {
    List<String> guides =
        IntStream.range(0, 120).mapToObj(i -> Genes.letters(100 + i, 20)).toList();
    String table =
        IntStream.range(0, guides.size())
            .mapToObj(i -> "g" + i + "," + guides.get(i) + "\n")
            .collect(Collectors.joining("", "name,sequence\n", ""));
    api.put("/v1/references/guides", table).is(201);
    String busy = guides.getLast();
    String genome =
        Stream.concat(
                guides.stream().skip(1),
                Stream.of(changed(busy, 5), changed(busy, 5, 9), changed(busy, 3, 12)))
            .collect(Collectors.joining("TGGTTTTT", ">chr\n", "TGG\n"));
    String run = open(Map.of("reference", "guides", "mode", "locate", "metric", "hamming", "k", 2));
    api.put(run + "/inputs/genome.fa", genome).is(200);
    finish(run);
    visit(run);
    Locator first = rows("Patterns").first().locator("td");
    assertThat(first).hasText(new String[] {"g119", "4", "1", "1", "2"});
    assertThat(total("Sites")).hasText("122");
    assertThat(card("Patterns")).containsText("The first 100 of 120 patterns, 1 without a site");
    rows("Patterns").first().click();
    assertThat(rows("Sites")).hasCount(4);
    card("Sites").getByLabel("Pattern").fill("g118");
    page.keyboard().press("Enter");
    assertThat(rows("Sites")).hasText(new Pattern[] {Pattern.compile("g118")});
    page.getByLabel("Order").selectOption("fewest");
    assertThat(first).hasText(new String[] {"g0", "0", "0", "0", "0"});
    List<String> csv =
        Files.readAllLines(page.waitForDownload(() -> press("Download summary")).path());
    assertEquals(List.of(121, "g119,4,1,1,2"), List.of(csv.size(), csv.get(1)));
  }

  @Test
  void aRunWarnsOfPatternsThatCannotBeMeant() {
    String withPam =
        IntStream.range(0, 3)
            .mapToObj(i -> ">g%d\n%sTGG\n".formatted(i, Genes.letters(i, 20)))
            .collect(Collectors.joining());
    api.put("/v1/references/odd", withPam + ">genome\n" + Genes.letters(11, 6000)).is(201);
    String run = open(Map.of("reference", "odd", "mode", "locate", "k", 1, "pam", "NGG"));
    api.put(run + "/inputs/empty.fa", "").is(200);
    visit(run);
    assertThat(page.locator(".notice"))
        .containsText(
            new String[] {"look like the PAM", "if this is a genome", "no records in empty.fa"});
  }

  @Test
  void matesAreShownAsPairsOrDrawAHint() {
    var lab = new Lab(folder, 1);
    api.put("/v1/references/genome", lab.genome()).is(201);
    Lab.Mates mates = lab.mates("m", 5);
    String single = open(Map.of("reference", "genome"));
    api.put(single + "/inputs/s_R1.fq", mates.firsts()).is(200);
    api.put(single + "/inputs/s_R2.fq", mates.seconds()).is(200);
    visit(single);
    assertThat(page.locator(".notice")).containsText("s_R1.fq and s_R2.fq look like mates");

    String paired = open(Map.of("reference", "genome", "paired", true));
    api.put(paired + "/inputs/both.fq", mates.interleaved()).is(200);
    visit(paired);
    assertThat(page.locator(".tile").first()).containsText("in 5 pairs");
    assertThat(card("Hits").locator("th")).containsText(new String[] {"Mate", "Pair"});
    assertThat(rows("Hits").first()).hasText(Pattern.compile("m421"));
    assertThat(page.locator(".notice")).hasCount(0);
  }

  @Test
  void filesThatWereRefusedOrNeverSentOutliveAReloadAndKeepARunIncomplete() {
    visit("/v1/new");
    reference().selectOption("panel");
    choose("Drop read files", "patient-1.trimmed_R1.fq", isolates.reads(ERM, 3));
    choose("Drop read files", "wrong.fq", "not reads\n");
    choose("Drop read files", "patient-2.trimmed_R1.fq", isolates.reads(OPERON, 3));
    page.route("**/inputs/patient-2*", _ -> {});
    press("Start run");
    assertThat(page.getByText("Uploading patient-2")).isVisible();
    page.onDialog(Dialog::accept);
    page.reload();
    assertThat(rows("Input files").filter(having("patient-2.*Not received"))).hasCount(1);
    assertThat(page.locator(".genes .sample").first()).containsText("patient-1");
    assertThat(page.locator(".error:visible")).containsText("wrong.fq");

    rows("Input files").filter(having("wrong.fq")).getByText("Leave out").click();
    assertThat(rows("Input files").filter(having("wrong.fq"))).containsText("Skipped");
    press("Finish");
    press("Finish run");
    assertThat(page.locator("h1")).containsText("Incomplete");
    assertThat(page.locator(".error:visible")).containsText("patient-2.trimmed_R1.fq");
    assertAnswer("vanA", "None so far in patient-1");
  }

  @Test
  void aWorkbookNamesSamplesAndAControlWithoutReadsIsNoResult() throws IOException {
    visit("/v1/new");
    reference().selectOption("panel");
    page.getByLabel("Sample sheet")
        .setInputFiles(workbook("barcode,alias,type", "1,007", "2,water,negative_control"));
    choose("Drop read files", "barcode01.fq", isolates.reads(ERM, 3));
    press("Start run");
    assertThat(page.locator("h1")).containsText("Finished");
    assertThat(page.locator(".genes .sample"))
        .containsText(new String[] {"0071 gene", "waterNegative controlNo reads: no result"});
    assertThat(page.locator(".notice").filter(having("water has no reads"))).hasCount(1);
    page.locator(".genes .sample a").first().click();
    assertThat(page.locator(".subtitle")).containsText("From barcode01.fq");
  }

  @Test
  void aWatchNamesTheSamplesOfMinknowAndDoradoFolders() throws IOException {
    String minknow = "minknow/ward/20260105_1012_MN12345_FBA12345_1a2b3c4d/";
    String batch = "%sfastq_%s/%s/FBA12345_%2$s_%3$s_1a2b3c4d_9f8e7d6c_%d.fastq.gz";
    write(batch.formatted(minknow, "pass", "barcode01", 0), isolates.reads(ERM, 12));
    write(batch.formatted(minknow, "fail", "barcode01", 0), isolates.reads(MEC_A1, 3));
    write(minknow + "pod5/FBA12345_1a2b3c4d_9f8e7d6c_0.pod5", "signal");
    write(minknow + "sequencing_summary_FBA12345_1a2b3c4d_9f8e7d6c.txt", "read_id\tchannel\n");
    watch("minknow");
    assertThat(total("Reads")).hasText("12");
    write(batch.formatted(minknow, "pass", "barcode01", 1), isolates.reads(ERM, 12));
    write(batch.formatted(minknow, "pass", "unclassified", 0), isolates.reads(OPERON, 2));
    write(minknow + "final_summary_FBA12345_1a2b3c4d_9f8e7d6c.txt", "instrument=MN12345\n");
    assertThat(page.locator("h1")).containsText("Finished");
    assertThat(page.locator(".genes .sample"))
        .containsText(new String[] {"barcode011 gene in 24", "unclassified1 gene in 2"});

    String demux = "dorado/9f8e7d6c-1111-2222-3333-444455556666_SQK-NBD114-24_%s.fastq";
    write(demux.formatted("barcode07"), isolates.reads(ERM, 3));
    write(demux.formatted("barcode08"), isolates.reads(OPERON, 4));
    write("dorado/barcoding_summary.txt", "filename\tread_id\tbarcode\n");
    watch("dorado");
    press("Finish");
    press("Finish run");
    assertThat(page.locator("h1")).containsText("Finished");
    assertThat(page.locator(".genes .sample"))
        .containsText(new String[] {"barcode071 gene in 3", "barcode081 gene in 4"});
  }
}
