package bms.core.runtime;

/** The threads that packs and their listeners start. */
final class PackThreads {
  private PackThreads() {}

  /** Other tests leave idle threads of simulated time, which belong to no pack. */
  static boolean haveEnded() {
    return Thread.getAllStackTraces().keySet().stream()
        .map(Thread::getName)
        .noneMatch(name -> name.startsWith("bms-") && !name.equals("bms-simulation"));
  }
}
