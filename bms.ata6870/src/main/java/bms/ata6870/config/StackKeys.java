package bms.ata6870.config;

import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;

/** The keys of {@code bms.ata6870-NAME.cfg}. */
@ObjectClassDefinition(
    id = "bms.ata6870",
    name = "ATA6870 stack",
    description = "One chain of ATA6870 cell monitors")
public @interface StackKeys {
  @AttributeDefinition(required = false, description = "NAME, unless a file or PID gives it")
  String id() default "";

  @AttributeDefinition(required = false, description = "The SPI bus; by default the one named NAME")
  String bus() default "";

  @AttributeDefinition(required = false, description = "The chain's length; 0 takes what answers")
  int chips() default 0;

  @AttributeDefinition(
      required = false,
      description = "The inputs with a cell, as digits: one entry for all chips, or one for each")
  String[] inputs() default {"123456"};

  @AttributeDefinition(required = false, description = "The line on IRQ; without one it polls")
  String irqLine() default "";

  @AttributeDefinition(required = false, description = "The line that holds PD_N high")
  String powerLine() default "";

  @AttributeDefinition(
      required = false,
      description = "0, 1 (TEMP1) or 2 sensors: one entry for all chips, or one for each")
  int[] thermistors() default {2};

  @AttributeDefinition(required = false, description = "A thermistor's resistance at 25 °C")
  double thermistorOhms() default 10_000;

  @AttributeDefinition(required = false, description = "A thermistor's B value")
  double thermistorBetaKelvin() default 3435;

  @AttributeDefinition(required = false, description = "The resistor from TEMPREF to a thermistor")
  double referenceOhms() default 10_000;

  @AttributeDefinition(required = false, description = "Auto uses the checksum if it works")
  ChecksumUse checksum() default ChecksumUse.AUTO;

  @AttributeDefinition(required = false, description = "Who sends the checksum of a read")
  ChecksumSender checksumOnReads() default ChecksumSender.AUTO;

  @AttributeDefinition(
      required = false,
      description = "A change that is read twice where replies carry no checksum")
  double jumpVolts() default 0.02;

  @AttributeDefinition(required = false, description = "The rate of CLK")
  int clockHertz() default 500_000;

  @AttributeDefinition(required = false, description = "The rate of SCK; 0 suits it to the chain")
  int sckHertz() default 0;

  @AttributeDefinition(required = false, description = "The chips' own detector; 0 turns it off")
  double undervoltageVolts() default 1.5;

  @AttributeDefinition(required = false, description = "The time between offset calibrations")
  double calibrationSeconds() default 60;

  @AttributeDefinition(required = false, description = "The time between open-wire tests; 0: never")
  double openWireSeconds() default 0;

  @AttributeDefinition(
      required = false,
      description = "The time that the input filters need after a balancing switch has moved")
  double settleSeconds() default 0.005;

  /** Whether frames carry a checksum. */
  enum ChecksumUse {
    AUTO,
    ON,
    OFF
  }

  /** Which side sends the checksum of a read. The datasheet describes it both ways. */
  enum ChecksumSender {
    AUTO,
    CHIP,
    HOST
  }
}
