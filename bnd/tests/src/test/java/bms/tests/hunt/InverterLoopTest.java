package bms.tests.hunt;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * A pack of twelve NMC cells, its outlet, the bus and each family's simulated inverter in one loop.
 * The contactors stay closed, so only the frames can stop the current.
 */
class InverterLoopTest {
  /** The stop value for a Sofar, and a little of the lag. */
  private static final double STOPPED_AMPERES = 0.15;

  private Site site;
  private ScriptCommands commands;

  private double amperesAfter(String lines) throws Exception {
    commands.run("repeat 1 " + lines);
    assertThat(site.violation()).isEmpty();
    assertThat(site.string("s1").hardware.truth().conducts()).as(lines).hasSize(2);
    return site.link().state().amperes();
  }

  private void stopsAfter(String lines) throws Exception {
    assertThat(amperesAfter(lines)).as(lines).isCloseTo(0, within(STOPPED_AMPERES));
  }

  @ParameterizedTest
  @ValueSource(strings = {"pylontech", "sma", "victron", "deye", "sofar"})
  void theInverterKeepsToThePacksLimits(String family) throws Exception {
    String head =
        "site period 1 stale 5\nstring s1 nmc two-chips contactors precharge link auto gauge"
            + " own-limits on-link can-";
    try (Site built = new Site(Script.parse(head + family).site(), new Tally(), null)) {
      site = built;
      commands = new ScriptCommands(site);
      site.gateway.start();
      commands.run("repeat 1 sleep 10s; soc s1 55; limits s1 30 20 4.1; sleep 20s");

      assertThat(amperesAfter("sim:load site 60; sleep 20s")).isCloseTo(30, within(0.01));
      assertThat(amperesAfter("swap inverter; swap can; sleep 4s")).isCloseTo(30, within(0.01));
      stopsAfter("limits s1 0 20 4.1; sleep 20s");
      assertThat(amperesAfter("sim:load site -60; sleep 20s")).isCloseTo(-20, within(0.01));
      stopsAfter("limits s1 30 0 4.1; sleep 20s");

      // A charge voltage below the pack's own voltage must not make the inverter discharge it.
      stopsAfter("limits s1 30 0 3.6; sleep 40s");
      stopsAfter("sim:load site 60; sleep 20s");

      // It is charged until it stands at the charge voltage, and not only until its gauge is full.
      commands.run("repeat 1 limits s1 30 20 4.1; sleep 90s; sim:cell s1 all --soc 85; soc s1 100");
      assertThat(amperesAfter("sleep 30s")).isGreaterThan(10);
      assertThat(amperesAfter("sleep 1200s")).isLessThan(5);
      assertThat(site.link().state().linkVolts()).isBetween(49.05, 49.21);

      assertThat(amperesAfter("sim:load site -60; sleep 20s")).isCloseTo(-20, within(0.01));
      stopsAfter("sim:fault can0 lost-bus; sleep 80s");
      assertThat(amperesAfter("sim:repair can0; sleep 20s")).isCloseTo(-20, within(0.01));
      // No time-out is over yet, so this is the stop that it was sent, with a lag of 2 s.
      assertThat(amperesAfter("stop inverter; sleep 2s")).isGreaterThan(-8);
      stopsAfter("sleep 20s");
      assertThat(site.link().breaches()).isEmpty();
    }
  }
}
