package bms.api;

/** Why a {@link Value} is missing. Every reason but {@link #NOT_OFFERED} makes it invalid. */
public enum Absence {
  /** The device has no such value. This is never a fault. */
  NOT_OFFERED,
  /** The device could not be asked. Its {@link Health} says why. */
  NOT_READ,
  NO_ANSWER,
  /** A checksum was wrong, or repeated reads disagreed. */
  CORRUPT,
  /** Outside what the sensor can measure. */
  OUT_OF_RANGE,
  OPEN_CIRCUIT,
  SHORT_CIRCUIT,
  /** The last reading is too old to stand for the present. */
  STALE
}
