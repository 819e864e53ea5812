package bms.views.report;

import bms.api.pack.ServiceLife;
import bms.api.pack.Snapshot;
import bms.api.pack.Totals;
import bms.views.json.Numbers;
import java.util.List;

/** The figures of a battery's life, each with its definition in {@code docs/service-life.md}. */
final class ServiceLifeSection {
  private ServiceLifeSection() {}

  static void write(Snapshot pack, Html html) {
    html.open("section").element("h2", "Service life");
    pack.serviceLife()
        .ifPresentOrElse(
            life -> table(life, pack, html),
            () -> html.element("p", "Not known: the pack has not read its saved state."));
    html.close("section");
  }

  private static void table(ServiceLife life, Snapshot pack, Html html) {
    Totals totals = pack.totals();
    boolean current = pack.reading().amperes().isOffered() || !totals.equals(Totals.ZERO);
    boolean sensors = !pack.reading().temperaturesCelsius().isEmpty();
    html.table("text", List.of("Figure", "Value", "Definition"));
    List.of(
            List.of(
                "Counted since",
                life.countedSince().map(Wording::date).orElse(Wording.UNKNOWN),
                "Only what the gateway has seen is counted. Charge, energy and cycles can reach"
                    + " further back."),
            List.of(
                "Taken",
                current ? flow(totals.chargedAh(), totals.chargedWh()) : Wording.UNKNOWN,
                "All charge and energy that went in."),
            List.of(
                "Given",
                current ? flow(totals.dischargedAh(), totals.dischargedWh()) : Wording.UNKNOWN,
                "All that came out."),
            List.of(
                "Equivalent full cycles",
                Wording.value(life.equivalentFullCycles(), 1, ""),
                "The charge given, over the design capacity."),
            List.of(
                "Round-trip efficiency",
                Wording.value(life.roundTripEfficiencyPercent(), 1, "%"),
                "The energy given over the energy taken, at the terminals, corrected for the change"
                    + " in stored charge. It needs five full cycles."),
            List.of(
                "Deep discharges",
                Long.toString(life.deepDischarges()),
                "Trips on a cell's undervoltage. The next counts only after every cell has been"
                    + " back at its nominal voltage."),
            List.of(
                "Time hot",
                time(life.hotSeconds(), sensors),
                "With the hottest sensor above 45 °C."),
            List.of(
                "Time charging hot",
                time(life.hotChargingSeconds(), sensors && current),
                "The part of that with a charging current."),
            List.of(
                "Time cold",
                time(life.coldSeconds(), sensors),
                "With the coldest sensor below 0 °C."),
            List.of(
                "Time charging cold",
                time(life.coldChargingSeconds(), sensors && current),
                "The part of that with a charging current."))
        .forEach(fields -> html.row(false, fields));
    html.close("table");
  }

  private static String flow(double ampereHours, double wattHours) {
    return Numbers.fixed(ampereHours, 1) + " Ah, " + Numbers.fixed(wattHours / 1000, 2) + " kWh";
  }

  /** Without a sensor, a count of zero would be misleading. */
  private static String time(double seconds, boolean measured) {
    if (seconds == 0) {
      return measured ? "none" : Wording.UNKNOWN;
    }
    return seconds < 60 ? "under a minute" : Numbers.duration(seconds);
  }
}
