package bms.serial.battery.inspect;

import bms.api.Words;
import bms.api.serial.SerialProtocol.Outcome;

/** Words for what became of a request. They quote no bytes, which may hold a password. */
final class OutcomeText {
  private OutcomeText() {}

  static String describe(Outcome outcome, int heardBytes) {
    String what =
        switch (outcome.status()) {
          case TAKEN -> "the reply is sound";
          case REFUSED -> "it was refused";
          case CORRUPT -> "the reply is unusable";
          case FOREIGN -> "the reply is from another address";
          case INCOMPLETE ->
              heardBytes == 0
                  ? "no reply came"
                  : "its " + heardBytes + " bytes hold no whole reply";
        };
    return outcome.reason().isEmpty() ? what : what + ": " + Words.printable(outcome.reason());
  }
}
