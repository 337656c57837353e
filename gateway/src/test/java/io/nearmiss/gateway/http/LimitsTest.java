package io.nearmiss.gateway.http;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.nearmiss.gateway.api.Limits;
import io.nearmiss.gateway.cli.ChildJvm;
import io.nearmiss.gateway.client.ServiceClient;
import io.nearmiss.gateway.client.ServiceException;
import java.io.IOException;
import java.net.http.HttpRequest.BodyPublishers;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LimitsTest {
  @TempDir Path folder;

  @Test
  void aSmallHeapAllowsFewerUploads() {
    var limits = ServerSettings.of(Path.of("unused")).own().getConfig("limits");
    assertThat(Limits.of(limits, 8L << 30).uploads()).isEqualTo(64);
    assertThat(Limits.of(limits, 256 << 20).uploads()).isEqualTo(5);
    assertThat(Limits.of(limits, 32 << 20).uploads()).isEqualTo(1);
  }

  @Test
  void aReferenceTooLargeForTheHeapIsRefusedAndTheServerGoesOn() {
    Map<String, String> smallHeap = Map.of("_JAVA_OPTIONS", "-Xmx64m");
    try (var child =
            ChildJvm.start(
                folder, smallHeap, "serve", "--port", 0, "--data", folder.resolve("data"));
        var api = new Api(child.awaitServer())) {
      var many = new StringBuilder();
      IntStream.range(0, 300_000)
          .forEach(i -> many.append(">s").append(i).append("\nACGTACGTACGTACGTACGT\n"));
      api.put("/v1/references/many", many.toString()).isRefusal(413, "too many sequences");
      api.put("/v1/references/long", ">a\n" + "ACGT".repeat(16 << 20))
          .isRefusal(413, "letters that this heap allows");
      api.put("/v1/references/small", ">a\nACGT\n").is(201);
    }
  }

  @Test
  void theClientLearnsWhyAnEndlessUploadIsRefusedMidway() throws IOException {
    try (var server = limited("read-length=500");
        var client = new ServiceClient(server.api.base().toString(), null)) {
      String path = server.openRun() + "/inputs/endless";
      byte[] reads =
          (">short\nACGT\n>long\n" + "C".repeat(501) + "\n").repeat(30).getBytes(US_ASCII);
      var endless = BodyPublishers.ofByteArrays(() -> Stream.generate(() -> reads).iterator());
      assertThatThrownBy(() -> client.put(path, endless))
          .isInstanceOfSatisfying(
              ServiceException.class, e -> assertThat(e.status()).isEqualTo(413))
          .hasMessageContaining("record 2 (long)");
    }
  }

  @Test
  void sizesAreRefusedWith413() throws IOException {
    try (var server =
        limited(
            "reference-size=20000 reference-sequences=3 input-size=200000 read-length=500 json-size=300 alert-rules=1 samples-per-run=2")) {
      Api api = server.api;
      String run = server.openRun();
      for (String path : new String[] {"/v1/references/big", run + "/inputs/big"}) {
        String[] announced = {
          "PUT " + path + " HTTP/1.1",
          "Host: localhost",
          "Content-Length: 999999",
          "Expect: 100-continue"
        };
        assertThat(RawRequest.statusOf(api.base(), announced)).isEqualTo(413);
        api.put(path, Lab.gzip((">r\n" + "N".repeat(400) + "\n").repeat(5000)))
            .isRefusal(413, "decompressed");
      }
      api.put("/v1/references/many", ">a\nA\n>b\nC\n>c\nG\n>d\nT\n").isRefusal(413, "3 sequences");
      api.put("/v1/references/" + "n".repeat(1025), ">a\nA\n").isRefusal(413, "name");
      api.put(run + "/inputs/long", ">r\n" + "C".repeat(501)).isRefusal(413, "500");
      api.put(run + "/inputs/mixed", ">a barcode=barcode01\nACGT\n>b barcode=barcode02\nACGT\n")
          .isRefusal(413, "2 samples");
      api.post("/v1/runs", "{'reference':'genome'" + " ".repeat(300) + "}")
          .isRefusal(413, "300 bytes");
      api.post("/v1/runs", "{'reference':'genome','alerts':[{'target':'*'},{'target':'*'}]}")
          .isRefusal(413, "alerts");
      assertThat(api.get("/v1/references").json().path("references")).hasSize(1);
    }
  }

  @Test
  void countsAreRefusedWith429() throws IOException {
    try (var server =
        limited("references=1 runs=2 open-runs=1 inputs-per-run=2 uploads=1 feeds=1")) {
      Api api = server.api;
      Api.Reply refused = api.put("/v1/references/more", ">a\nA\n").isRefusal(429, "1 references");
      assertThat(refused.headers().firstValue("retry-after")).isPresent();
      String run = server.openRun();
      api.post("/v1/runs", "{'reference':'genome'}").isRefusal(429, "open runs");

      try (var upload = RawRequest.upload(api.base(), run + "/inputs/one")) {
        upload.send(server.lab.fastq("r", 2));
        api.awaitJson(run, json -> json.path("activeInputs").asInt() == 1);
        api.put(run + "/inputs/two", "").isRefusal(429, "uploads at once");
        assertThatThrownBy(() -> api.connect(run + "/reads")).hasMessage("status 429");
        assertThat(upload.end()).isEqualTo(200);
      }
      api.put(run + "/inputs/two", "").is(200);
      api.put(run + "/inputs/three", "").isRefusal(429, "2 inputs");

      try (Socket feed = api.connect(run + "/feed")) {
        feed.next();
        assertThatThrownBy(() -> api.connect(run + "/feed")).hasMessage("status 429");
      }
      await()
          .atMost(Api.PATIENCE)
          .until(() -> api.get("/metrics").text().contains("nearmiss_feeds 0"));

      api.post(run + "/finish", "").is(200);
      api.post(server.openRun() + "/finish", "").is(200);
      api.post("/v1/runs", "{'reference':'genome'}").isRefusal(429, "2 runs");
    }
  }

  private TestServer limited(String limits) {
    return new TestServer(
        folder,
        given -> {
          ServerSettings settings = given;
          for (String limit : limits.split(" ")) {
            settings = settings.with("limits." + limit.split("=")[0], limit.split("=")[1]);
          }
          return settings;
        });
  }
}
