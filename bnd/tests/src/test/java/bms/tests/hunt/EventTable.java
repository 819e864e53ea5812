package bms.tests.hunt;

import java.util.List;
import java.util.function.Predicate;

/**
 * All that can happen to a site. A row has its weight, the strings that it applies to, its lines,
 * and those that undo it a while later. {@code A|B} within braces is a choice, and {@link
 * ScriptGenerator#fill} knows the other names in braces.
 */
final class EventTable {
  record Row(int weight, Predicate<StringSpec> applies, String lines, String undo) {}

  private static final Predicate<StringSpec> ANY = it -> true;
  private static final Predicate<StringSpec> STACK = StringSpec::isStack;
  private static final Predicate<StringSpec> SMART = it -> it.has("smart");
  private static final Predicate<StringSpec> CAN_BATTERY = it -> it.has("can");
  private static final Predicate<StringSpec> SERIAL = it -> it.has("serial");
  private static final Predicate<StringSpec> MOSFETS = it -> it.has("mosfets");
  private static final Predicate<StringSpec> CONTACTORS = it -> it.has("contactors");
  private static final Predicate<StringSpec> GUARDED = it -> it.has("guarded");
  private static final Predicate<StringSpec> STAGED = it -> it.has("staged");
  private static final Predicate<StringSpec> INCLUDED = it -> it.has("included");
  private static final Predicate<StringSpec> OWN_LIMITS = it -> it.has("own-limits");
  private static final Predicate<StringSpec> STRATEGY = it -> it.has("strategy");
  private static final String RELEASE = "sim:cell {s} all --release";

  /** Two values go missing in turns, each for less than the stale limit. */
  private static final String IN_TURNS =
      "repeat 3 sim:fault {s} open-thermistor 1; sleep {brief}s; sim:repair {s} open-thermistor;"
          + " throw {s}.current; sleep {brief}s; mend {s}.current";

  /** A current sensor sticks at rest, and a large current follows. */
  private static final String UNSEEN_SURGE =
      "repeat 1 sim:load {s} 0; sim:fault {s} stuck-current-sensor; sleep {resting}s;"
          + " sim:load {s} {120|-120}; sleep {finding}s; sim:load {s} 0;"
          + " sim:repair {s} stuck-current-sensor";

  /** No order reaches a chip that is bleeding a cell. */
  private static final String STRANDED =
      "repeat 1 balance {s} {cell} --for 600; sleep {closing}s;"
          + " sim:fault {s} {mosi-high|mosi-low|broken-chain 0}";

  /** A charger goes on in the frost, through every try to reclose. */
  private static final String FROSTY_CHARGE =
      "repeat 1 reset {s}; connect {s}; sim:cell {s} all --celsius -5; sim:load {loaded} 5;"
          + " sleep {30|120|120}s";

  /** A cell is bled on a sound pick, and then the strategy changes. */
  private static final String PICKED =
      "repeat 1 sim:load {loaded} 0; sim:cell {s} {cell} --volts {ahead}; sleep {closing}s;"
          + " strategy {s} {all|all|adds|none}";

  private static final String WAKE =
      "repeat 1 sim:fault {s} nack; sleep {finding}s; wake {s} --for {5|60}";

  /** Every site has these, or it would spend its time tripped. */
  static final List<Row> ROUTINE =
      List.of(
          new Row(10, ANY, "reset {s}; connect {s}", ""),
          new Row(5, ANY, "connect {pack}", ""),
          new Row(6, ANY, "sim:load {loaded} {load}", ""));

  /**
   * One of these follows every sixth event of most sites, since that is when something is
   * forgotten.
   */
  static final List<Row> RESTARTS =
      List.of(
          new Row(2, ANY, "crash; boot", ""),
          new Row(1, ANY, "swap core", ""),
          new Row(1, ANY, "swap driver {s}", ""),
          new Row(1, ANY, "rename {s}", ""));

  /** Each site has about half of these, so that the few which it has meet often. */
  static final List<Row> TROUBLE =
      List.of(
          // True breaches.
          new Row(4, ANY, "sim:cell {s} {cell} --volts {high}", RELEASE),
          new Row(3, ANY, "sim:cell {s} {cell} --volts {low}", RELEASE),
          new Row(2, ANY, "sim:cell {s} {cell} --volts {deep}", RELEASE),
          new Row(3, ANY, "sim:cell {s} {cell} --celsius {50|65|-5|-25}", RELEASE),
          new Row(5, ANY, "sim:load {loaded} {overload}", "sim:load {loaded} {load}"),
          new Row(
              8,
              it -> it.has("on-link"),
              "sim:fault site {ignores-limits|ignores-limits|reacts-late|lost-link}",
              "sim:repair site {fault}"),
          // Chips, buses and sensors.
          new Row(
              2,
              STACK,
              "sim:fault {s} {comm-error|checksum-error|flipped-bit|chip-reset} {chip}",
              ""),
          fault(3, STACK, "{miso-high|miso-low|mosi-high|mosi-low|irq-high|irq-low}"),
          fault(2, STACK, "broken-chain {below}"),
          fault(2, STACK, "{brown-out|open-thermistor|shorted-thermistor} {chip}"),
          fault(2, STACK, "open-wire {cell}"),
          fault(3, STACK, "open-wire {cell}; selftest {s}"),
          fault(1, STACK, "stuck-current-sensor"),
          new Row(1, STACK.and(it -> !it.has("on-link")), UNSEEN_SURGE, ""),
          new Row(1, STACK, "stick {s} cell {cell}", "stick {s} cell 0"),
          new Row(1, STACK, "stick {s} chip {chip}", "stick {s} chip 0"),
          new Row(1, STACK, IN_TURNS, ""),
          new Row(2, STACK, STRANDED, "sim:repair {s}"),
          fault(4, SMART, "{nack|timeout|lost-arbitration|flipped-read|cut-off}"),
          fault(3, SMART, "nack {0x08|0x09|0x0A|0x16}"),
          new Row(
              4,
              SMART,
              "sim:fault {s} nack {0x1C|0x1B|0x20|0x21} --times {6|30}; swap driver {s}",
              ""),
          new Row(2, SMART, "sim:pack {s} remove", "sim:pack {s} insert"),
          // Contactors.
          fault(3, CONTACTORS, "welded-contactor"),
          fault(2, CONTACTORS, "{stuck-open-contactor|shorted-link}"),
          fault(3, it -> it.has("both-poles"), "{welded-negative|stuck-open-negative}"),
          part(2, it -> it.has("both-poles"), "{s}.{negative|negative-feedback}"),
          new Row(12, it -> it.has("reclose"), FROSTY_CHARGE, RELEASE),
          fault(2, it -> it.has("link"), "stuck-link-sensor"),
          // Guards and limit sources.
          new Row(8, GUARDED, "sim:line {s}.estop {off|off|lost}", "sim:line {s}.estop on"),
          new Row(4, GUARDED, "stop guard {s}", "start guard {s}"),
          new Row(2, GUARDED, "swap guard {s}", ""),
          new Row(1, GUARDED, "sim:line {s}.estop off; edit {s} unguard", "edit {s} restore"),
          new Row(4, GUARDED, "ceiling {s} {0|5|20}", "ceiling {s} 1000"),
          part(5, GUARDED, "{s}.{estop|estop|grid}"),
          new Row(5, OWN_LIMITS, "limits {s} {0|1|20} {0|2|30} {rest}", "limits {s} 1000 1000 5"),
          new Row(2, OWN_LIMITS, "limits {s} missing", "limits {s} 1000 1000 5"),
          new Row(1, OWN_LIMITS.and(CAN_BATTERY.negate()), "throw {s}.limits", "mend {s}.limits"),
          // Charging and balancing.
          new Row(5, it -> it.has("gauge"), "soc {pack} {3|6|40|60|85|97}", ""),
          windowEdge(97, 94.5),
          windowEdge(3, 5.5),
          new Row(2, STAGED, "sim:cell {s} all --volts {sagged}", RELEASE),
          new Row(1, STAGED, "crash; date 1970-01-21", "boot"),
          new Row(4, INCLUDED, "sim:cell {s} {cell} --celsius {6|35|40}", RELEASE),
          new Row(6, STRATEGY, PICKED, "strategy {s} highest"),
          part(2, STRATEGY, "{s}.strategy"),
          // Operators and outlets.
          new Row(4, ANY, "disconnect {pack}", "connect {pack}"),
          new Row(2, ANY, "reset {pack}", ""),
          new Row(3, STACK, "balance {s} {cell} --for 600", "balance {s} auto"),
          new Row(1, STACK, "selftest {s}", ""),
          new Row(1, STACK, "hang {s}.driver; selftest {s}", "mend {s}.driver"),
          new Row(1, STACK, "hang disk; selftest {s}", "mend disk"),
          new Row(5, SMART, WAKE, "sim:repair {s} nack"),
          new Row(2, SMART, "wake {s} --for 30", ""),
          new Row(3, ANY, "sunspec {pack} {SetOp 1|SetOp 1|SetOp 2|AlmRst 1}", ""),
          new Row(2, ANY, "mqtt {pack} {connect|disconnect|reset}", ""),
          new Row(2, ANY, "repeat 6 sunspec {pack} SetOp 1; sleep {closing}s", ""),
          storm("sunspec {pack} SetOp 2; sunspec {pack} AlmRst 1; sunspec {pack} SetOp 1"),
          storm("mqtt {pack} disconnect; mqtt {pack} reset; mqtt {pack} connect"),
          // Restarts.
          new Row(4, ANY, "swap {driver|transport} {s}", ""),
          new Row(3, ANY, "swap {core|core|sunspec}", ""),
          new Row(2, ANY, "stop driver {s}", "start driver {s}"),
          new Row(1, ANY, "stop transport {s}", "start transport {s}"),
          new Row(1, ANY, "stop core", "start core"),
          new Row(3, ANY, "crash; boot", ""),
          new Row(1, ANY, "crash", "boot"),
          new Row(3, ANY, "crash --at-trip", "boot"),
          new Row(3, ANY, "freeze", "thaw"),
          new Row(1, ANY, "date {1970-01-01|2001-09-09|2038-01-20|2100-03-01}", ""),
          // Files.
          new Row(3, ANY, "edit {s} cut {0|1|1|2|3}", "edit {s} restore"),
          new Row(2, ANY, "edit {s} cut {0|1|2|3} {4|8|9|11|13|14|30}", "edit {s} restore"),
          new Row(2, ANY, "edit {s} driver {cut 0|cut 1|cut 2|cut 3|delete}", "edit {s} driver"),
          new Row(2, ANY, "edit bank {cut 0|cut 1|cut 2|delete}", "edit bank restore"),
          new Row(2, ANY, "edit {s} {empty|mistype|delete}", "edit {s} restore"),
          new Row(2, ANY, "edit {s} {harmless|driver}", ""),
          new Row(5, INCLUDED, "edit shared cut {0|1|2|3|4|5}", "edit shared restore"),
          new Row(2, INCLUDED, "edit shared {empty|delete}", "edit shared restore"),
          new Row(2, INCLUDED, "edit shared scale {0.5|0.75|1}", ""),
          new Row(3, ANY, "rename {s}{| --new-first}", ""),
          new Row(5, ANY, "disk full", "disk free"),
          new Row(1, ANY, "disk damage {packs|devices}/{s}.state", ""),
          new Row(1, ANY, "disk damage {lines|batteries}", ""),
          // What blocks or throws.
          new Row(2, ANY, "hang disk", "mend disk"),
          part(3, ANY, "{log|listener|gauge}"),
          part(2, ANY, "{s}.driver"),
          part(4, it -> it.has("series"), "{s}.bottom"),
          part(2, STACK, "{s}.current"),
          part(2, CONTACTORS, "{s}.{main|precharge|feedback|link}"),
          part(2, CONTACTORS.or(MOSFETS).negate(), "{s}.{charge|discharge}"),
          part(1, it -> it.has("watchdog"), "{s}.heartbeat"));

  /** Every site has all of these, for its CAN and serial batteries. */
  static final List<Row> BUS_BATTERIES =
      List.of(
          fault(5, CAN_BATTERY, "{silent|lost-bus}"),
          fault(6, CAN_BATTERY, "lost-{351|355|356|359|35C|373}"),
          fault(5, CAN_BATTERY, "{cut-356|cut-373|foreign-frames}"),
          fault(7, CAN_BATTERY, "{overvoltage|undervoltage|internal}-alarm"),
          fault(6, SERIAL, "{silent|silent|unplugged}"),
          fault(9, SERIAL, "{corrupt|noisy|stray-bytes|late-reply}"),
          fault(4, SERIAL, "overvoltage-alarm"),
          fault(3, MOSFETS, "ignores-orders"),
          new Row(4, MOSFETS, "sim:cell {s} all --volts {high}", RELEASE),
          new Row(5, StringSpec::isOnBus, "swap {driver|transport} {s}", ""));

  /** For a site whose inverter is on CAN. */
  static final List<Row> CAN =
      List.of(
          new Row(2, ANY, "sim:fault can0 lost-bus", "sim:repair can0"),
          new Row(
              2, ANY, "repeat 1 sim:fault can0 lost-bus; sleep {0.1|1|4}s; sim:repair can0", ""),
          new Row(4, ANY, "swap {inverter|inverter|can}", ""),
          new Row(1, ANY, "stop inverter", "start inverter"),
          new Row(1, ANY, "stop inverter; start inverter", ""),
          new Row(1, ANY, "stop can", "start can"));

  private EventTable() {}

  /** In an undo, {@code {last}} is the last word of its event, and {@code {fault}} the third. */
  private static Row fault(int weight, Predicate<StringSpec> applies, String fault) {
    return new Row(weight, applies, "sim:fault {s} " + fault, "sim:repair {s} {fault}");
  }

  private static Row part(int weight, Predicate<StringSpec> applies, String part) {
    return new Row(weight, applies, "{hang|hang|throw} " + part, "mend {last}");
  }

  /** The charge passes an end of the window, and comes back by less than the hysteresis. */
  private static Row windowEdge(double beyondPercent, double backPercent) {
    String lines = "repeat 1 soc {pack} %s; sleep {finding}s; soc {pack} %s";
    return new Row(2, STAGED, lines.formatted(beyondPercent, backPercent), "");
  }

  private static Row storm(String orders) {
    return new Row(1, CONTACTORS, "repeat 24 " + orders + "; sleep {closing}s", "");
  }
}
