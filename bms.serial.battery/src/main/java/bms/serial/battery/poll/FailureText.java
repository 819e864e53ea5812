package bms.serial.battery.poll;

import bms.api.serial.Query;
import bms.api.serial.SerialProtocol.Traits;

/** Says why a query failed, and what to try. It quotes none of the bytes. */
final class FailureText {
  private FailureText() {}

  static String briefly(QueryReply answer) {
    String reason = answer.outcome().reason();
    String what =
        switch (answer.outcome().status()) {
          case TAKEN -> "answered";
          case REFUSED -> "refused";
          case CORRUPT -> "a corrupt reply";
          case FOREIGN -> "a reply from another address";
          case INCOMPLETE -> answer.heard().length == 0 ? "no answer" : "no whole frame";
        };
    return reason.isEmpty() ? what : what + " (" + reason + ")";
  }

  static String of(Query query, QueryReply answer, PollTarget target, Traits traits, int baud) {
    String rate =
        traits.bauds().contains(baud)
            ? ""
            : " The bus runs at " + baud + " baud, and the usual is " + traits.bauds().get(0) + ".";
    String advice =
        switch (answer.outcome().status()) {
          case TAKEN, REFUSED -> "Check protocol and address in " + target.source() + ".";
          case CORRUPT ->
              "Check the cable, and that no other master or twin address is on the bus.";
          case FOREIGN -> "Check address in " + target.source() + ", and the battery's switches.";
          case INCOMPLETE ->
              answer.heard().length == 0
                  ? traits.advice()
                  : "The rate or the protocol may be wrong; 'inspect' on the port finds both.";
        };
    return query.meaning()
        + " on bus "
        + target.bus()
        + ": "
        + briefly(answer)
        + ". "
        + advice
        + rate;
  }
}
