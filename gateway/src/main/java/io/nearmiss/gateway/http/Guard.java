package io.nearmiss.gateway.http;

import akka.http.javadsl.model.HttpHeader;
import akka.http.javadsl.model.HttpMethods;
import akka.http.javadsl.model.HttpRequest;
import akka.http.javadsl.model.Uri;
import akka.http.scaladsl.model.IllegalUriException;
import io.nearmiss.gateway.api.Refusal;
import io.nearmiss.gateway.api.Refusal.Kind;
import java.net.InetAddress;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Decides who may ask: by the name that they call the server, their page's origin, and the token.
 */
final class Guard {
  private static final String BEARER = "Bearer ";

  private final byte @Nullable [] token;
  private final boolean loopbackOnly;
  private final Set<String> hostNames;
  private final Set<String> proxyNames;
  private final Tickets tickets;

  Guard(ServerSettings settings, Tickets tickets) {
    String secret = settings.token();
    token = secret == null ? null : secret.getBytes(StandardCharsets.UTF_8);
    loopbackOnly = settings.isLoopback();
    hostNames = settings.hostNames();
    proxyNames = settings.allowedHosts();
    this.tickets = tickets;
  }

  /** The page, the probes and the API's description hold no data, and so need no token. */
  void check(Exchange exchange, List<String> segments) {
    HttpRequest request = exchange.request();
    checkHost(request.getUri());
    String origin = header(request, "origin");
    if (origin != null && !isOwnOrigin(origin, request.getUri())) {
      throw foreignPage();
    }
    if (segments.isEmpty() || !List.of("v1", "metrics").contains(segments.getFirst())) {
      return;
    }
    // Browsers send no Origin when a foreign page loads an image or a script.
    String site = header(request, "sec-fetch-site");
    boolean embedded = !"document".equals(header(request, "sec-fetch-dest"));
    if (origin == null && embedded && ("cross-site".equals(site) || "same-site".equals(site))) {
      throw foreignPage();
    }
    checkToken(exchange);
  }

  /** A page whose own name has been pointed at this machine still sends that name as the Host. */
  private void checkHost(Uri uri) {
    String host = uri.getHost().address().toLowerCase(Locale.ROOT);
    boolean literal = uri.getHost().isIPv4() || uri.getHost().isIPv6();
    boolean known = literal && (!loopbackOnly || InetAddress.ofLiteral(host).isLoopbackAddress());
    if (!known && !hostNames.contains(host)) {
      throw new Refusal(
          Kind.FORBIDDEN,
          "this server does not answer to %s; start it with --allow-host %<s".formatted(host));
    }
  }

  private boolean isOwnOrigin(String origin, Uri target) {
    try {
      var page = new URI(origin.toLowerCase(Locale.ROOT));
      if (page.getHost() == null) {
        return false;
      }
      if (proxyNames.contains(page.getHost())) {
        return true;
      }
      Uri own = Uri.create(page.toString());
      return own.getHost().address().equalsIgnoreCase(target.getHost().address())
          && own.getPort() == target.getPort();
    } catch (URISyntaxException | IllegalUriException e) {
      return false;
    }
  }

  private void checkToken(Exchange exchange) {
    String ticket = exchange.text("ticket");
    boolean reads = exchange.request().method().equals(HttpMethods.GET);
    if ((ticket != null && reads && tickets.redeem(ticket)) || token == null) {
      return;
    }
    String given = header(exchange.request(), "authorization");
    if (given == null || !given.regionMatches(true, 0, BEARER, 0, BEARER.length())) {
      throw new Refusal(
          Kind.UNAUTHENTICATED, "this server needs its token, as Authorization: Bearer TOKEN");
    }
    // isEqual takes a time that depends only on the length of its first argument.
    byte[] offered = given.substring(BEARER.length()).strip().getBytes(StandardCharsets.UTF_8);
    if (!MessageDigest.isEqual(offered, token)) {
      throw new Refusal(Kind.UNAUTHENTICATED, "the token is wrong");
    }
  }

  private static @Nullable String header(HttpRequest request, String name) {
    return request.getHeader(name).map(HttpHeader::value).orElse(null);
  }

  private static Refusal foreignPage() {
    return new Refusal(Kind.FORBIDDEN, "pages of other sites may not use this server");
  }
}
