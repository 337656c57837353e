package io.nearmiss.gateway.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.typesafe.config.ConfigFactory;
import io.nearmiss.core.sequence.BadSettingException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class GuardTest {
  private static final String[] BEARER = {"Authorization", "Bearer s3cret"};

  @TempDir Path folder;

  @Test
  void anyAddressButLoopbackNeedsAToken() {
    ServerSettings open = ServerSettings.of(folder).with("host", "0.0.0.0");
    assertThatThrownBy(open::check)
        .isInstanceOf(BadSettingException.class)
        .hasMessageContaining("needs a token");
    assertThatThrownBy(open.with("token", " ")::check).hasMessageContaining("needs a token");
    open.with("token", "s3cret").check();
    assertThat(ServerSettings.of(folder).isLoopback()).isTrue();
    assertThatThrownBy(
            () -> ServerSettings.of(ConfigFactory.parseString("nearmiss.service.tokn = x")))
        .hasMessageContaining("no setting nearmiss.service.tokn");
  }

  @Test
  void theCommentedConfigurationShowsEveryDefault() {
    ServerSettings shown =
        ServerSettings.of(
            ConfigFactory.parseFile(Path.of("../config/service.conf").toFile()).resolve());
    assertThat(shown.own()).isEqualTo(ServerSettings.of(ConfigFactory.empty()).own());
  }

  @Test
  void theTokenGuardsEveryRouteWithData() {
    try (var server = new TestServer(folder, settings -> settings.with("token", "s3cret"))) {
      Api api = server.api;
      for (Endpoints.Endpoint route : server.server.endpoints().all()) {
        if (route.template().matches("/v1/.*|/metrics")) {
          String path = route.template().replaceAll("\\{.*?}", "x");
          api.send(route.method(), path, new byte[0]).isRefusal(401, "token");
        }
      }
      for (String wrong :
          List.of("Bearer s3cre", "Bearer s3cret2", "Bearer", "Basic s3cret", "s3cret")) {
        api.get("/v1/runs", "Authorization", wrong).is(401);
      }
      for (String disguised : List.of("//v1/runs", "/healthz/../v1/runs", "/%761/runs")) {
        api.get(disguised).is(401);
      }
      api.get("/v1/runs", BEARER).is(200);
      Stream.of("/healthz", "/readyz", "/openapi.json").forEach(path -> api.get(path).is(200));

      api.send("PUT", "/v1/references/genome", Lab.gzip(server.lab.genome()), BEARER).is(201);
      String run =
          "/v1/runs/"
              + api.post("/v1/runs", "{'reference':'genome'}", BEARER).json().path("id").asText();
      assertThatThrownBy(() -> api.connect(run + "/feed")).hasMessage("status 401");
      assertThatThrownBy(() -> api.connect(run + "/reads")).hasMessage("status 401");
      api.connect(run + "/feed", BEARER).close();

      String ticket =
          "?ticket=" + api.post("/v1/tickets", "", BEARER).json().path("ticket").asText();
      api.delete(run + ticket).is(401);
      api.connect(run + "/feed" + ticket).close();
      api.get(run + ticket).is(401);
    }
  }

  @Test
  void ticketsExpireAndAreBounded() {
    var now = new AtomicReference<>(Instant.EPOCH);
    var tickets = new Tickets(now::get);
    String first = tickets.issue().ticket();
    for (int i = 1; i < Tickets.MAX_UNUSED; i++) {
      tickets.issue();
    }
    assertThatThrownBy(tickets::issue).hasMessageContaining("unused tickets");
    now.set(Instant.EPOCH.plus(Tickets.LIFETIME).plusSeconds(1));
    assertThat(tickets.redeem(first)).isFalse();
    assertThat(tickets.redeem(tickets.issue().ticket())).isTrue();
  }

  @Test
  void aForeignPageCannotDriveALocalServer() throws IOException {
    try (var server =
        new TestServer(folder, settings -> settings.with("allowed-hosts", List.of("Proxy.test")))) {
      Api api = server.api;
      URI uri = api.base();
      for (String host : List.of("foreign.test", "localhost.foreign.test", "192.0.2.1")) {
        assertThat(RawRequest.statusOf(uri, "GET /v1/runs HTTP/1.1", "Host: " + host))
            .isEqualTo(403);
      }
      for (String host : List.of("localhost:1", "[::1]", "proxy.test")) {
        assertThat(RawRequest.statusOf(uri, "GET /v1/runs HTTP/1.1", "Host: " + host))
            .isEqualTo(200);
      }
      String run = server.openRun();
      for (String origin :
          List.of("http://foreign.test", "null", "http://127.0.0.1:1", "::", "file://")) {
        api.post(run + "/cancel", "", "Origin", origin).isRefusal(403, "other sites");
        assertThatThrownBy(() -> api.connect(run + "/feed", "Origin", origin))
            .hasMessage("status 403");
      }
      api.get(run + "/hits", "Sec-Fetch-Site", "cross-site", "Sec-Fetch-Dest", "script").is(403);
      assertThat(api.get(run, "Origin", uri.toString()).is(200).json().path("state").asText())
          .isEqualTo("open");
      api.get(run, "Origin", "https://proxy.test").is(200);
    }
  }

  @Test
  void watchesStayUnderTheRoot() throws IOException {
    Path root = Files.createDirectories(folder.resolve("root/run1")).getParent();
    Path outside = Files.createDirectory(folder.resolve("outside"));
    Files.createSymbolicLink(root.resolve("link"), outside);
    try (var server = new TestServer(folder)) {
      server
          .api
          .post("/v1/runs", "{'reference':'genome','watch':'" + root + "'}")
          .isRefusal(403, "--watch-root");
      server.api.get("/v1/folders").is(403);

      server.restart(settings -> settings.watchRoot(root));
      for (String path : List.of("..", "run1/../../outside", "link", outside.toString())) {
        server.api.post("/v1/runs", "{'reference':'genome','watch':'" + path + "'}").is(403);
        server.api.get("/v1/folders?path=" + path).is(403);
      }
      assertThat(server.api.get("/v1/folders").json().path("folders")).hasToString("[\"run1\"]");

      Files.createSymbolicLink(
          root.resolve("run1/reads.fq"), server.lab.write(server.lab.fastq("r", 5)));
      String run = server.api.openRun("{'reference':'genome','watch':'run1'}");
      server.api.awaitJson(run, json -> json.path("failedInputs").asInt() == 1);
      assertThat(server.api.get(run).json().path("reads").asInt()).isZero();
    }
  }

  @Test
  void namesNeverBecomePaths() throws IOException {
    try (var server = new TestServer(folder)) {
      String name = "..%2F..%2Fescaped';%20DROP%20TABLE%20input;--";
      Api api = server.api;
      assertThat(
              api.put("/v1/references/" + name, ">x\nACGT\n").is(201).json().path("name").asText())
          .isEqualTo("../../escaped'; DROP TABLE input;--");
      String run = server.openRun();
      api.put(run + "/inputs/" + name + "?sample=" + name, server.lab.fastq("r", 3)).is(200);
      api.put(run + "/inputs/a%0Ab", "").isRefusal(400, "control characters");
      api.delete("/v1/runs/..%2Freferences").is(404);
      try (Stream<Path> files = Files.walk(folder)) {
        assertThat(files.map(Path::toString)).noneMatch(path -> path.contains("escaped"));
      }
    }
  }

  @Test
  void tlsIsSwitchedOnByConfiguration() throws Exception {
    Path keys = folder.resolve("server.p12");
    String keytool = Path.of(System.getProperty("java.home"), "bin", "keytool").toString();
    String options =
        "-genkeypair -keyalg EC -dname CN=test -ext san=ip:127.0.0.1 -storepass secret -keystore";
    Stream<String> command =
        Stream.of(Stream.of(keytool), Stream.of(options.split(" ")), Stream.of("" + keys))
            .flatMap(s -> s);
    assertThat(new ProcessBuilder(command.toList()).start().waitFor()).isZero();
    var trust = TrustManagerFactory.getInstance("PKIX");
    trust.init(KeyStore.getInstance(keys.toFile(), "secret".toCharArray()));
    SSLContext context = SSLContext.getInstance("TLS");
    context.init(null, trust.getTrustManagers(), null);

    ServerSettings settings =
        ServerSettings.of(folder.resolve("data")).port(0).with("tls.key-store", keys.toString());
    assertThatThrownBy(() -> Server.start(settings)).hasMessageContaining("password was incorrect");
    try (Server server = Server.start(settings.with("tls.password", "secret"));
        var secure = new Api(server.uri(), HttpClient.newBuilder().sslContext(context));
        var plain = new Api(URI.create("http://127.0.0.1:" + server.uri().getPort()))) {
      assertThat(server.uri().getScheme()).isEqualTo("https");
      secure.put("/v1/references/genome", ">x\nACGT\n").is(201);
      try (Socket feed = secure.connect(secure.openRun("{'reference':'genome'}") + "/feed")) {
        feed.next("progress");
      }
      assertThatThrownBy(() -> plain.get("/healthz")).isInstanceOf(UncheckedIOException.class);
    }
  }
}
