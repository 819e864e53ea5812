package bms.transport.sim.command;

import bms.api.BadInputException;
import bms.api.Words;
import bms.api.command.Call;
import bms.transport.sim.inverter.InverterLimits;
import bms.transport.sim.site.InverterFault;
import bms.transport.sim.site.SimulatedSite;
import bms.transport.sim.site.SiteState;
import bms.transport.sim.site.config.SiteSettings;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** What the {@code sim} commands do to a site, and their output for it. */
final class SiteCommands {
  private SiteCommands() {}

  static String load(Call call, SimulatedSite site, String text) throws BadInputException {
    if (text.equalsIgnoreCase(SiteSettings.SOLAR)) {
      site.loadSolar();
    } else if (text.equalsIgnoreCase(SiteSettings.LOG) && site.settings().log().isPresent()) {
      site.loadAsConfigured();
    } else {
      try {
        site.load(
            call.number(LoadCommand.AMPERES, -SiteSettings.MOST_AMPERES, SiteSettings.MOST_AMPERES)
                .orElseThrow());
      } catch (BadInputException e) {
        throw new BadInputException(
            e.getMessage()
                + "; a site takes amperes (positive charges), 'solar', or 'log' if its file names"
                + " one",
            e);
      }
    }
    return "the inverter asks for " + demand(site);
  }

  static String inject(Call call, SimulatedSite site) throws BadInputException {
    InverterFault fault = named(call).orElseThrow();
    FaultArguments.refuseOptions(call, fault);
    site.inject(fault);
    return fault.describe();
  }

  static List<String> repair(Call call, SimulatedSite site) throws BadInputException {
    Optional<InverterFault> named = named(call);
    List<InverterFault> meant =
        site.faults().stream().filter(fault -> fault == named.orElse(fault)).toList();
    meant.forEach(site::repair);
    return meant.stream().map(InverterFault::describe).toList();
  }

  static String demand(SimulatedSite site) {
    return format("%+.2f A, ", site.state().demandAmperes())
        + switch (site.demand()) {
          case SiteSettings.SOLAR -> "a solar household's panels less its use";
          case SiteSettings.LOG -> "from the log";
          default -> "steady";
        };
  }

  /** What an inverter on a bus has made of the frames. */
  static List<String> inverter(SimulatedSite site) {
    SiteSettings settings = site.settings();
    if (settings.inverter().isEmpty()) {
      return List.of();
    }
    return List.of(
        Words.of(settings.inverter().get())
            + " on "
            + Words.printable(settings.bus().orElseThrow())
            + ": "
            + site.limits().map(SiteCommands::limits).orElse("stopped"));
  }

  private static String limits(InverterLimits limits) {
    if (limits.equals(InverterLimits.NONE)) {
      return "no limits";
    }
    return format(
            "charge %.1f A to %.1f V, discharge %.1f A",
            limits.chargeAmperes(), limits.chargeVolts(), limits.dischargeAmperes())
        + (limits.dischargeVolts() > 0 ? format(" to %.1f V", limits.dischargeVolts()) : "")
        + (limits.forced() ? "; it forces a charge" : "");
  }

  static String link(SiteState state) {
    return format("%.2f V, %+.2f A", state.linkVolts(), state.amperes());
  }

  static List<String> strings(SiteState state) {
    return state.stringAmperes().entrySet().stream()
        .map(string -> format("%s %+.2f A", string.getKey(), string.getValue()))
        .toList();
  }

  static String weather(SimulatedSite site) {
    SiteState state = site.state();
    return format(
        "%s, %.1f ± %.1f °C; now %.1f °C outside and %.1f °C in the enclosure",
        Words.of(site.weather()),
        site.meanCelsius(),
        site.swingKelvin(),
        state.ambientCelsius(),
        state.enclosureCelsius());
  }

  static List<String> unserved(SimulatedSite site) {
    return site.unserved().stream()
        .filter(it -> it.wattHours() >= 0.5)
        .map(
            it ->
                format("%.3f kWh of %s: %s", it.wattHours() / 1000, Words.of(it.flow()), it.why()))
        .toList();
  }

  private static Optional<InverterFault> named(Call call) throws BadInputException {
    Optional<InverterFault> fault =
        FaultArguments.among(List.of(InverterFault.values()), call, "a site");
    if (fault.isPresent() && call.text(FaultArguments.WHERE).isPresent()) {
      throw new BadInputException("a site has one inverter; leave out the number");
    }
    return fault;
  }

  @SuppressWarnings("AnnotateFormatMethod")
  private static String format(String format, Object... values) {
    return String.format(Locale.ROOT, format, values);
  }
}
