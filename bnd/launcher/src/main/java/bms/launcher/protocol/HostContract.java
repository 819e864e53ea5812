package bms.launcher.protocol;

/** Names and numbers that both sides use. */
public final class HostContract {
  /** Raised with each change to {@link MessageKind} that an older peer would misread. */
  public static final String VERSION = "2";

  /** The framework property that holds the configuration folder. */
  public static final String CONFIG_DIR = "bms.config.dir";

  /** The framework property that holds the folder for saved state. */
  public static final String DATA_DIR = "bms.data.dir";

  /** The framework property that is {@code true} if no configuration may be started. */
  public static final String OFFLINE = "bms.offline";

  /** The framework property that is {@code true} if the gateway runs for just one command. */
  public static final String MONITOR_ONLY = "bms.monitorOnly";

  /** The framework property that is set on a simulation's data folder; see {@link GatewayKind}. */
  public static final String SIMULATION = "bms.simulation";

  /** The framework property that holds a simulation's seed, a whole number. */
  public static final String SEED = "bms.simulation.seed";

  /** The framework property that holds the instant at which a simulation's calendar starts. */
  public static final String START = "bms.simulation.start";

  /** The framework property that holds the first step of a simulation, in seconds. */
  public static final String STEP = "bms.simulation.step";

  /** A pack's delays and an inverter's lag mean little at a longer one. */
  public static final int LONGEST_STEP_SECONDS = 60;

  /** The service property by which the launcher finds the host's services. */
  public static final String ROLE = "bms.host.role";

  /** A {@code Consumer<SocketChannel>} that serves one caller until it leaves. */
  public static final String SESSIONS = "sessions";

  /** A {@code Runnable} that stops packs, then drivers, while their transports are still there. */
  public static final String SHUTDOWN = "shutdown";

  /** A {@code Runnable} of any bundle, which the host calls while the packs still run. */
  public static final String BEFORE_SHUTDOWN = "before-shutdown";

  /**
   * A {@code Supplier<List<String>>} that starts a simulation's configuration. It returns the
   * reasons why it has started none of it, if there are any.
   */
  public static final String SIMULATION_START = "simulation-start";

  /** The launcher's {@code Consumer<String>}, which starts the bundles of a configuration type. */
  public static final String CONFIGURED_TYPE = "configured-type";

  /** The manifest header that lists the configuration types without which a bundle has no work. */
  public static final String STARTED_BY = "Bms-Started-By";

  /** The manifest header that lists a bundle's commands that are run at the end of a simulation. */
  public static final String SUMMARY_COMMANDS = "Bms-Summary-Commands";

  /** The manifest header that lists a bundle's commands that need no configured pack. */
  public static final String OFFLINE_COMMANDS = "Bms-Offline-Commands";

  /** The manifest header that lists a bundle's commands whose effect ends with the gateway. */
  public static final String TRANSIENT_COMMANDS = "Bms-Transient-Commands";

  public static final int SUCCESS = 0;
  public static final int FAILURE = 1;
  public static final int BAD_INPUT = 2;
  public static final int INTERRUPTED = 130;

  private HostContract() {}
}
