package bms.ata6870.chain;

/** What {@code devices} counts for a stack. */
public enum StackCounter {
  SCANS,
  CALIBRATIONS,
  SECOND_READS,
  CHECKSUM_ERRORS,
  CORRUPT_REPLIES,
  COMMUNICATION_ERRORS,
  CHIP_RESETS,
  TRANSPORT_ERRORS,
  SAFETY_POWER_DOWNS,
  TAKEOVERS
}
