package bms.inverter;

import bms.api.Words;
import bms.api.transport.CanFrame;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Says what a frame means, for {@code trace}. It reads the bytes, so it shows what was sent. */
final class FrameText {
  private final CanFrame frame;

  private FrameText(CanFrame frame) {
    this.frame = frame;
  }

  static String ofSent(CanFrame frame) {
    return Stream.of(Message.values())
        .filter(message -> message.id == frame.id())
        .map(new FrameText(frame)::meaning)
        .findAny()
        .orElseThrow();
  }

  static String ofReceived(CanFrame frame) {
    if (frame.id() == Message.LIMITS.id) {
      return "another battery's " + ofSent(frame);
    }
    return frame.equals(InverterLink.VICTRON) ? "a Victron names itself" : "the inverter answers";
  }

  private String meaning(Message message) {
    return switch (message) {
      case LIMITS ->
          "limits: charge to %s with %s, discharge with %s to %s"
              .formatted(
                  unsigned(0, 0.1, " V"),
                  signed(1, 0.1, " A"),
                  signed(2, 0.1, " A"),
                  unsigned(3, 0.1, " V"));
      case CHARGE ->
          "charge %s, health %s"
              .formatted(
                  word(2) == 0 ? unsigned(0, 1, " %") : unsigned(2, 0.01, " %"),
                  unsigned(1, 1, " %"));
      case MEASUREMENTS ->
          "voltage %s, current %s, temperature %s"
              .formatted(signed(0, 0.01, " V"), signed(1, 0.1, " A"), signed(2, 0.1, " °C"));
      case ALARM_BITS ->
          "alarms: %s; warnings: %s; modules: %d".formatted(bits(0), bits(1), frame.unsigned(4));
      case ALARM_PAIRS -> "alarms: %s; warnings: %s".formatted(pairs(0), pairs(2));
      case PERMISSIONS ->
          (has(FrameEncoder.MAY_CHARGE) ? "may charge" : "may not charge")
              + (has(FrameEncoder.MAY_DISCHARGE) ? ", may discharge" : ", may not discharge")
              + (has(FrameEncoder.FORCE_CHARGE) ? ", charge requested" : "")
              + (has(FrameEncoder.FULL_CHARGE) ? ", full charge due" : "");
      case MAKER -> "maker " + new String(frame.data(), StandardCharsets.US_ASCII).strip();
      case PRODUCT ->
          "version %d.%d, capacity %s"
              .formatted(frame.unsigned(2), frame.unsigned(3), unsigned(2, 1, " Ah"));
      case CHARGE_REQUEST -> frame.unsigned(0) == 0 ? "no charge requested" : "charge requested";
      case MODULES ->
          "modules: %d online, %d bar charge, %d bar discharge, %d offline"
              .formatted(word(0), word(1), word(2), word(3));
      case EXTREMES ->
          "cells %d to %d mV, %d to %d K".formatted(word(0), word(1), word(2), word(3));
      case CAPACITY -> "capacity " + unsigned(0, 1, " Ah");
    };
  }

  /** Negative if the frame is too short for it. */
  private int word(int index) {
    return frame.length() < 2 * index + 2
        ? -1
        : frame.unsigned(2 * index) | frame.unsigned(2 * index + 1) << 8;
  }

  private String unsigned(int index, double scale, String unit) {
    int word = word(index);
    return word < 0 || word == FrameEncoder.UNUSED ? "(none)" : Tenths.plain(word * scale) + unit;
  }

  private String signed(int index, double scale, String unit) {
    int word = word(index);
    return word < 0 || word == FrameEncoder.UNUSED_SIGNED
        ? "(none)"
        : Tenths.plain((short) word * scale) + unit;
  }

  private boolean has(int bits) {
    return (frame.unsigned(0) & bits) != 0;
  }

  /** Where alarms share a bit, it is named after the wider one. */
  private String bits(int index) {
    List<Alarm> narrower = List.of(Alarm.HOT_CHARGING, Alarm.COLD_CHARGING, Alarm.CONTACTOR);
    return names(it -> it.bit >= 0 && !narrower.contains(it) && (word(index) >> it.bit & 1) == 1);
  }

  private String pairs(int index) {
    int pairs = word(index) | word(index + 1) << 16;
    return names(it -> (pairs >> (2 * it.pair) & 3) == FrameEncoder.RAISED);
  }

  private static String names(Predicate<Alarm> raised) {
    List<String> names = Arrays.stream(Alarm.values()).filter(raised).map(Words::of).toList();
    return names.isEmpty() ? "none" : String.join(", ", names);
  }
}
