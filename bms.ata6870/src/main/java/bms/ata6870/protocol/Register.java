package bms.ata6870.protocol;

/** The registers that a host may use (table 7-24). The factory's test registers are left out. */
public enum Register {
  REV_ID(0x00, 1, "RevID"),
  CTRL(0x01, 1, "Ctrl"),
  OPERATION(0x02, 1, "Operation"),
  OP_STATUS(0x03, 1, "OpStatus"),
  /** Write only. */
  RESET(0x04, 1, "Rstr"),
  IRQ_MASK(0x05, 1, "IrqMask"),
  /** Reading it clears it, and lets the next conversion start. */
  STATUS(0x06, 1, "Status"),
  UNDERVOLTAGE_STATUS(0x08, 1, "ChannelUdvStatus"),
  DISCHARGE(0x09, 1, "ChannelDischSel"),
  READ_SELECT(0x0A, 1, "ChannelReadSel"),
  TIMER(0x0B, 1, "LFTimer"),
  UNDERVOLTAGE_THRESHOLD(0x10, 2, "UdvThresh"),
  DATA(0x11, 2, "DataRd16"),
  BURST(0x7F, 14, "DataRd16Burst");

  /** Chksum_ena in Ctrl. */
  public static final int CHECKSUM_ENABLED = 0x10;

  /** LFTimer_ena in Ctrl. */
  public static final int TIMER_ENABLED = 0x08;

  /** Chksum_ena, LFTimer_ena and TFMODE_ena: the bits of Ctrl that have a meaning. */
  public static final int CONTROL_BITS = 0x1C;

  /** LFTRst in Rstr. */
  public static final int TIMER_RESTART = 0x02;

  /** Mfirst in RevID. */
  static final int FIRST_IN_CHAIN = 0x08;

  /** A chip's cell inputs. Channels 0 to 5 are inputs 1 to 6. */
  public static final int INPUTS = 6;

  /** The channel of whichever TEMP input was converted. */
  public static final int TEMPERATURE_CHANNEL = 6;

  /** The six bits of a register that has one for each input. */
  public static final int ALL_INPUTS = 0x3F;

  /** The twelve bits of a result or a threshold. */
  public static final int FULL_SCALE = 0xFFF;

  public final int address;
  final int bytes;
  public final String title;

  Register(int address, int bytes, String title) {
    this.address = address;
    this.bytes = bytes;
    this.title = title;
  }
}
