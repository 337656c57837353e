package io.nearmiss.gateway.dashboard;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.microsoft.playwright.Locator;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.options.AriaRole;
import com.microsoft.playwright.options.FilePayload;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;

/** Gives each test a new page of its class's browser, and fails it on any script error. */
abstract class PageTest {
  private static Chromium chromium;

  private final List<String> faults = new ArrayList<>();
  Page page;

  @BeforeAll
  static void startBrowser() {
    chromium = new Chromium();
  }

  @AfterAll
  static void stopBrowser() {
    if (chromium != null) {
      chromium.close();
    }
  }

  @BeforeEach
  void openPage() {
    page = chromium.newPage(faults);
  }

  @AfterEach
  void closePage() {
    page.close();
    assertEquals(List.of(), faults);
  }

  void choose(String zone, String name, String content) {
    page.getByLabel(zone)
        .setInputFiles(new FilePayload(name, "text/plain", content.getBytes(UTF_8)));
  }

  void press(String button) {
    page.getByRole(AriaRole.BUTTON, new Page.GetByRoleOptions().setName(button).setExact(true))
        .click();
  }

  Locator card(String title) {
    return page.locator(".card:has(h2:text-matches('^" + title + "'))");
  }

  Locator rows(String cardTitle) {
    return card(cardTitle).locator("tbody tr");
  }

  Locator total(String label) {
    return page.locator(".tile:has(span:text-is('" + label + "')) strong");
  }
}
