package bms.api.pack;

/**
 * How a pack's contactors or enable lines stand. A lost line counts as open, but a switch that
 * keeps its state counts as closed until it is read back as blocked.
 */
public enum Connection {
  /** The pack has neither contactors nor enable lines. */
  NONE,
  OPEN,
  /** The pack is to close, and waits for its lines, for valid readings or for its next try. */
  WAITING,
  PRECHARGING,
  CLOSED
}
