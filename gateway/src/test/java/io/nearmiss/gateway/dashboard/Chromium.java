package io.nearmiss.gateway.dashboard;

import static org.junit.jupiter.api.Assertions.fail;
import static org.junit.jupiter.api.Assumptions.abort;

import com.microsoft.playwright.Browser;
import com.microsoft.playwright.BrowserType;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.Playwright;
import com.microsoft.playwright.assertions.PlaywrightAssertions;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** The Chromium on the PATH, driven by Playwright. */
final class Chromium implements AutoCloseable {
  private static final double DEADLINE_MILLIS = 60_000;
  private static final List<String> NAMES =
      List.of("chromium", "chromium-browser", "google-chrome");

  private final Playwright playwright;
  private final Browser browser;

  /** Skips the calling tests if there is none, or fails them where skips are forbidden. */
  Chromium() {
    Path program = find().orElseGet(Chromium::skip);
    playwright =
        Playwright.create(
            new Playwright.CreateOptions().setEnv(Map.of("PLAYWRIGHT_SKIP_BROWSER_DOWNLOAD", "1")));
    browser =
        playwright.chromium().launch(new BrowserType.LaunchOptions().setExecutablePath(program));
    PlaywrightAssertions.setDefaultAssertionTimeout(DEADLINE_MILLIS);
  }

  /** A page with no history, which adds its script errors and policy violations to a list. */
  Page newPage(List<String> faults) {
    Page page = browser.newPage(new Browser.NewPageOptions().setViewportSize(1280, 900));
    page.setDefaultTimeout(DEADLINE_MILLIS);
    page.onPageError(faults::add);
    page.onConsoleMessage(
        message -> {
          if (message.type().equals("error") && !message.text().startsWith("Failed to load")) {
            faults.add(message.text());
          }
        });
    return page;
  }

  @Override
  public void close() {
    playwright.close();
  }

  private static Optional<Path> find() {
    return Stream.of(
            Objects.requireNonNullElse(System.getenv("PATH"), "").split(File.pathSeparator))
        .flatMap(folder -> NAMES.stream().map(name -> Path.of(folder, name)))
        .filter(Files::isExecutable)
        .findFirst();
  }

  private static Path skip() {
    String why = "the dashboard's tests need chromium on the PATH (apt install chromium)";
    if (Boolean.getBoolean("nearmiss.noSkips")) {
      return fail(why);
    }
    System.err.println("SKIPPED: " + why);
    return abort(why);
  }
}
