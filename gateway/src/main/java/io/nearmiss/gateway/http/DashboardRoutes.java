package io.nearmiss.gateway.http;

import akka.http.javadsl.model.HttpResponse;
import akka.http.javadsl.model.headers.RawHeader;
import io.nearmiss.gateway.api.Refusal;
import io.nearmiss.gateway.api.Refusal.Kind;
import java.net.URL;
import java.util.Map;
import java.util.regex.Pattern;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.function.Uncheck;

/** The dashboard's files, from the jar. */
final class DashboardRoutes {
  private static final String CHARTS = "/META-INF/resources/webjars/uplot/1.6.30/dist/";

  /** No dot in a folder's name, so no path leads to the jar's other resources. */
  private static final Pattern ASSET = Pattern.compile("([a-z]+/)?[\\w-]+(\\.\\w+){1,2}");

  private static final Map<String, String> MEDIA_TYPES =
      Map.of(
          "html", "text/html; charset=utf-8",
          "js", "text/javascript; charset=utf-8",
          "css", "text/css; charset=utf-8",
          "svg", "image/svg+xml");

  private static final String POLICY =
      String.join(
          "; ",
          "default-src 'none'",
          "script-src 'self'",
          "style-src 'self'",
          "img-src 'self'",
          "connect-src 'self'",
          "base-uri 'none'",
          "form-action 'none'",
          "frame-ancestors 'none'",
          "require-trusted-types-for 'script'");

  private DashboardRoutes() {}

  static void addTo(Endpoints api) {
    api.get("/", _ -> file("/dashboard/", "index.html"));
    api.get("/assets/uplot/{file}", exchange -> file(CHARTS, exchange.path("file")));
    api.get("/assets/{file...}", exchange -> file("/dashboard/assets/", exchange.path("file")));
  }

  private static HttpResponse file(String folder, String name) {
    String mediaType = MEDIA_TYPES.get(name.substring(name.lastIndexOf('.') + 1));
    if (mediaType == null || !ASSET.matcher(name).matches()) {
      throw noSuchFile();
    }
    URL file = DashboardRoutes.class.getResource(folder + name);
    if (file == null) {
      throw noSuchFile();
    }
    return Replies.bytes(mediaType, Uncheck.get(() -> IOUtils.toByteArray(file)))
        .addHeader(RawHeader.create("Content-Security-Policy", POLICY));
  }

  private static Refusal noSuchFile() {
    return new Refusal(Kind.NOT_FOUND, "the dashboard has no such file");
  }
}
