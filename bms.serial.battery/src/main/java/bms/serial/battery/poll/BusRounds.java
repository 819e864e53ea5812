package bms.serial.battery.poll;

import bms.api.serial.SerialProtocol;
import bms.api.serial.SerialProtocol.Decoder;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Component;

/** What the batteries on each bus know of each other. Any thread may use it. */
@Component(service = BusRounds.class)
public final class BusRounds {
  private final List<Member> members = new CopyOnWriteArrayList<>();

  Member join(PollTarget target) {
    Member member = new Member(target);
    members.add(member);
    return member;
  }

  /** One battery's share of its bus. */
  final class Member {
    private final PollTarget target;
    private volatile @Nullable PollCost cost;
    private volatile int address;
    private volatile long usualNanos;
    private volatile long extraNanos;
    private volatile @Nullable PollResult offered;

    private Member(PollTarget target) {
      this.target = target;
    }

    void plan(int polledAddress, PollCost planned) {
      address = polledAddress;
      cost = planned;
    }

    /** Notes a poll of its own, which the other batteries of its stack can then use. */
    void polled(PollResult result, long nanos, long nanosOfExtras) {
      usualNanos = result.failure().isEmpty() ? nanos - nanosOfExtras : usualNanos;
      extraNanos = nanosOfExtras;
      stack().forEach(it -> it.offered = result);
      offered = null;
    }

    /** A poll of its stack that it has not used yet. */
    Optional<PollResult> takeOffered() {
      PollResult result = offered;
      offered = null;
      return Optional.ofNullable(result);
    }

    Decoder decoder(SerialProtocol protocol) {
      return isAlone() ? protocol.decoder() : protocol.sharedBusDecoder();
    }

    boolean isAlone() {
      return others().isEmpty();
    }

    /** Whether the round has room for one more request, after what this poll has spent. */
    boolean hasRoom(long spentNanos) {
      List<Member> others = others();
      long spent = spentNanos + others.stream().mapToLong(it -> it.extraNanos).sum();
      return others.isEmpty()
          || roundPlan().filter(it -> spent + it.own().retryNanos() <= it.spareNanos()).isPresent();
    }

    /** Zero until its protocol and its rate are known. */
    double staleSeconds() {
      long measured = usualNanos + others().stream().mapToLong(it -> it.usualNanos).sum();
      return roundPlan().map(it -> it.staleSeconds(measured)).orElse(0.0);
    }

    void leave() {
      members.remove(this);
    }

    private Optional<RoundPlan> roundPlan() {
      List<PollCost> others =
          others().stream().flatMap(it -> Optional.ofNullable(it.cost).stream()).toList();
      return Optional.ofNullable(cost).map(own -> new RoundPlan(own, others));
    }

    /**
     * The other members on the bus. A stack is polled once for all its batteries, so only its first
     * counts.
     */
    private List<Member> others() {
      return members.stream()
          .filter(it -> it != this && it.target.bus().equals(target.bus()) && !sharesPolls(it))
          .filter(it -> it.stack().findFirst().orElse(it) == it)
          .toList();
    }

    private Stream<Member> stack() {
      return target.stackPosition() == 0 ? Stream.of() : members.stream().filter(this::sharesPolls);
    }

    private boolean sharesPolls(Member other) {
      return target.stackPosition() > 0
          && other.target.stackPosition() > 0
          && other.target.bus().equals(target.bus())
          && other.target.protocol().equals(target.protocol())
          && other.address == address;
    }
  }
}
