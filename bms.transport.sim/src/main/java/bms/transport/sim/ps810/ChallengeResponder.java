package bms.transport.sim.ps810;

import bms.transport.sim.ps810.config.Ps810Settings;
import bms.transport.sim.ps810.protocol.Keeloq;
import bms.transport.sim.ps810.protocol.KeeloqFault;
import bms.transport.sim.smbus.Breach.Rule;
import bms.transport.sim.smbus.BreachRecorder;
import bms.transport.sim.world.StateArchive;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Answers challenges (section 7). Until an answer is ready, the one before can be read. */
final class ChallengeResponder {
  private static final int OVERHEARD_CHALLENGE = 0x13579BDF;
  private static final long NEVER = Long.MAX_VALUE;

  private final Ps810Settings settings;
  private final BreachRecorder breachRecorder;
  private Keeloq cipher;
  private @Nullable KeeloqFault fault;
  private int challenge;
  private int response;
  private int earlierResponse;
  private int lastTrueResponse;
  private long readyNanos;
  private boolean statusRead;
  private long challenges;

  ChallengeResponder(Ps810Settings settings, BreachRecorder breachRecorder) {
    this.settings = settings;
    this.breachRecorder = breachRecorder;
    cipher = settings.cipher();
    lastTrueResponse = cipher.decrypt(OVERHEARD_CHALLENGE);
  }

  /** Starts afresh, in another pack. The fault stays. */
  void renew(Keeloq other) {
    cipher = other;
    challenge = 0;
    response = 0;
    readyNanos = 0;
  }

  /** Byte 0 is the lowest. The highest completes the challenge. */
  void take(long nanos, int index, int data) {
    int shift = Byte.SIZE * index;
    challenge = (challenge & ~(0xFF << shift)) | data << shift;
    if (index == Integer.BYTES - 1) {
      earlierResponse = isBusy(nanos) ? earlierResponse : response;
      response = answer();
      readyNanos = fault == KeeloqFault.BUSY_FOREVER ? NEVER : nanos + settings.keeloqNanos();
      statusRead = false;
      challenges++;
    }
  }

  /**
   * Reading early is no breach if the host has read the status, since a fault may have hidden the
   * busy bit.
   */
  int response(long nanos) {
    if (!isBusy(nanos)) {
      return response;
    }
    if (!statusRead) {
      breachRecorder.record(
          Rule.EARLY_RESPONSE, nanos, "the KEELOQ response is read before it is ready");
    }
    return earlierResponse;
  }

  boolean isBusy(long nanos) {
    return nanos < readyNanos;
  }

  void noteStatusRead() {
    statusRead = true;
  }

  long challenges() {
    return challenges;
  }

  boolean isGenuine() {
    return cipher.equals(settings.cipher());
  }

  Optional<KeeloqFault> fault() {
    return Optional.ofNullable(fault);
  }

  void setFault(@Nullable KeeloqFault next) {
    fault = next;
    if (readyNanos == NEVER && next != KeeloqFault.BUSY_FOREVER) {
      readyNanos = 0;
    }
  }

  /** No key is saved, only whether it is the configured one. */
  void keep(StateArchive archive) {
    boolean genuine = archive.keep("genuine", isGenuine());
    if (archive.restoring()) {
      cipher = genuine ? settings.cipher() : settings.cipher().forged();
    }
    String name = archive.keep("fault", fault == null ? "" : fault.name());
    fault = name.isEmpty() ? null : KeeloqFault.valueOf(name);
    challenge = archive.keep("challenge", challenge);
    response = archive.keep("response", response);
    earlierResponse = archive.keep("earlierResponse", earlierResponse);
    lastTrueResponse = archive.keep("lastTrueResponse", lastTrueResponse);
    readyNanos = archive.keep("readyNanos", readyNanos);
    statusRead = archive.keep("statusRead", statusRead);
    challenges = archive.keep("challenges", challenges);
  }

  private int answer() {
    if (fault == null) {
      lastTrueResponse = cipher.decrypt(challenge);
      return lastTrueResponse;
    }
    return switch (fault) {
      case WRONG_KEY -> settings.cipher().forged().decrypt(challenge);
      case REPLAYED_ANSWER -> lastTrueResponse;
      case ZERO_ANSWER -> 0;
      case ECHOED_CHALLENGE -> challenge;
      case BUSY_FOREVER -> cipher.decrypt(challenge);
    };
  }
}
