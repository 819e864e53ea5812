package bms.transport.sim.world;

/** A seeded random generator (SplitMix64). Unlike the JDK's generators, its state can be saved. */
public final class SeededRandom {
  private static final double QUARTET_MEAN = 4 * 65535 / 2.0;
  private static final double QUARTET_SIGMA = 65536 / Math.sqrt(3);

  private long state;

  /** Each purpose has its own sequence, so that drawing for one never shifts another. */
  public SeededRandom(long seed, String purpose) {
    state = seed;
    state = next() ^ purpose.hashCode();
  }

  /** 64 random bits. */
  public long next() {
    state += 0x9E3779B97F4A7C15L;
    long bits = (state ^ (state >>> 30)) * 0xBF58476D1CE4E5B9L;
    bits = (bits ^ (bits >>> 27)) * 0x94D049BB133111EBL;
    return bits ^ (bits >>> 31);
  }

  /** Evenly spread from {@code -limit} to {@code limit}. */
  public double within(double limit) {
    return limit * (next() >> 11) * 0x1p-52;
  }

  /** Bell-shaped, as a sum of four even draws: it never exceeds 3.47 times the rms. */
  public double noise(double rms) {
    long bits = next();
    long sum =
        (bits & 0xFFFF) + ((bits >>> 16) & 0xFFFF) + ((bits >>> 32) & 0xFFFF) + (bits >>> 48);
    return rms * ((double) sum - QUARTET_MEAN) / QUARTET_SIGMA;
  }

  public void keep(StateArchive archive) {
    state = archive.keep("dice", state);
  }
}
