package bms.tests.hunt;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** One pack's {@code .cfg} file through its edits. Its switches come last, where a cut falls. */
final class PackFile {
  static final double PRECHARGE_SECONDS = 2;
  static final int RECLOSE_TRIES = 2;

  String packName;
  boolean deleted;
  boolean wasEverUnguarded;

  private final StringSpec spec;
  private final List<String> head = new ArrayList<>();
  private final List<String> wiring = new ArrayList<>();
  private int keptLines;
  private String tornLine = "";
  private boolean mistyped;
  private boolean unguarded;
  private int edition;

  PackFile(StringSpec spec, SiteSpec site) {
    this.spec = spec;
    packName = spec.name();
    head.add("chemistry=" + spec.chemistry());
    head.add("device=" + (spec.has("series") ? spec.name() + ".bottom," : "") + spec.name());
    head.add("periodSeconds=" + site.periodSeconds());
    head.add("staleSeconds=" + site.staleSeconds());
    head.addAll(spec.has("included") ? List.of("include=" + SharedFile.NAME) : ratings(spec));
    head.add("prechargeSeconds=" + PRECHARGE_SECONDS);
    head.add("autoConnect=" + spec.has("auto"));
    head.add("balanceWithoutPowerLine=true");
    add(head, spec.isStack(), "currentSensor=%s.current");
    add(head, spec.has("can"), "cells=" + spec.cells());
    add(head, spec.has("watchdog"), "heartbeatLine=%s.heartbeat");
    add(head, spec.has("gauge"), "gauge=counter");
    add(head, spec.has("strategy"), "balancingStrategy=%s.strategy");
    add(head, spec.has("staged"), "chargeCellVolts=" + spec.chargeCellVolts());
    if (spec.has("staged") && !site.hasBank()) {
      head.addAll(chargingKeys(spec));
    }
    add(head, spec.has("gauge"), "capacityAh=" + spec.ratedAmperes());
    add(
        head,
        spec.has("latching"),
        "latch=overcurrent,deep-discharge,cell-overvoltage,overtemperature");
    add(wiring, spec.has("contactors"), "mainLine=%s.main");
    add(wiring, spec.has("precharge"), "prechargeLine=%s.precharge");
    add(wiring, spec.has("feedback"), "feedbackLine=%s.feedback");
    add(wiring, spec.has("link"), "linkSensor=%s.link");
    add(wiring, spec.has("both-poles"), "negativeLine=%s.negative");
    add(wiring, spec.has("both-poles"), "negativeFeedbackLine=%s.negative-feedback");
    add(wiring, !spec.has("contactors"), "chargeLine=%s.charge");
    add(wiring, !spec.has("contactors"), "dischargeLine=%s.discharge");
    restore();
  }

  static List<String> ratings(StringSpec spec) {
    return List.of(
        "maxChargeAmperes=" + spec.ratedAmperes(), "maxDischargeAmperes=" + spec.ratedAmperes());
  }

  /** Those of a staged site's bank, or of its only pack. */
  static List<String> chargingKeys(StringSpec spec) {
    return List.of(
        "floatCellVolts=" + (spec.chargeCellVolts() - ChargingPromise.STEP_CELL_VOLTS),
        "absorptionSeconds=" + ChargingPromise.STAGE_SECONDS,
        "stepDownSeconds=" + ChargingPromise.STEP_DOWN_SECONDS,
        "minSocPercent=" + ChargingPromise.WINDOW_PERCENT,
        "maxSocPercent=" + (100 - ChargingPromise.WINDOW_PERCENT),
        "requestSocPercent=" + ChargingPromise.WINDOW_PERCENT);
  }

  private void add(List<String> lines, boolean wanted, String line) {
    if (wanted) {
      lines.add(line.replace("%s", spec.name()));
    }
  }

  void restore() {
    deleted = false;
    mistyped = false;
    unguarded = false;
    keptLines = wiring.size();
    tornLine = "";
  }

  /** Keeps this many of the switches' lines, and characters of the next. Below zero, nothing. */
  void cut(int lines, int characters) {
    if (lines < keptLines) {
      String next = lines < 0 ? "" : wiring.get(lines);
      tornLine = next.substring(0, Math.max(0, Math.min(characters, next.length() - 1)));
    }
    keptLines = Math.min(lines, keptLines);
  }

  void mistype() {
    mistyped = true;
  }

  void unguard() {
    unguarded = true;
    wasEverUnguarded = true;
  }

  void editHarmlessly() {
    edition++;
  }

  void rename() {
    packName = packName.equals(spec.name()) ? spec.name() + "b" : spec.name();
  }

  boolean isGood() {
    // A key without a value is as good as none.
    boolean torn = !tornLine.isEmpty() && !tornLine.matches("\\w+(Line|Sensor)=?");
    boolean halfAPole =
        wiredKeys().contains("negativeLine") && !wiredKeys().contains("negativeFeedbackLine");
    return keptLines >= 0 && !halfAPole && !(mistyped && keptLines > 0) && !torn;
  }

  Set<String> wiredKeys() {
    return wiring.stream()
        .limit(Math.max(0, keptLines))
        .map(line -> line.split("=")[0])
        .collect(Collectors.toSet());
  }

  List<String> lines() {
    List<String> lines = new ArrayList<>();
    if (keptLines >= 0) {
      lines.addAll(head);
      add(lines, spec.has("guarded") && !unguarded, "guards=%s.estop");
      add(lines, spec.has("guarded"), "limitSources=%s.grid");
      lines.add("riseSeconds=" + (10 + edition % 2));
      // Without a main contactor these would be refused, and a cut would test nothing else.
      add(lines, keptLines > 0, "openWaitSeconds=" + spec.openWaitSeconds());
      add(lines, keptLines > 0 && spec.has("reclose"), "recloseTries=" + RECLOSE_TRIES);
      lines.add("recloseSeconds=10");
      for (int i = 0; i < keptLines; i++) {
        lines.add(wiring.get(i) + (mistyped && i == 0 ? "x" : ""));
      }
      add(lines, !tornLine.isEmpty(), tornLine);
    }
    return lines;
  }
}
