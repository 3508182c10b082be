package io.oblivious.signal;

import io.oblivious.signal.BadReadingException.Reason;
import java.lang.System.Logger.Level;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;

/** One subscription to a {@link SignalOperator}: its sensors by key, and the order of their events. */
final class Fleet {
    static final long NO_SNAPSHOTS = 0;

    private static final System.Logger LOG = System.getLogger(SignalOperator.class.getName());

    private final SignalOperator operator;
    private final long everySteps;
    private final Map<String, Member> members = new LinkedHashMap<>();
    private long absentRows;
    private boolean warned;

    Fleet(SignalOperator operator, long everySteps) {
        this.operator = operator;
        this.everySteps = everySteps;
        operator.saved.forEach(snapshot -> members.put(snapshot.key(), new Member(operator.plan.resume(snapshot))));
    }

    Flux<SignalEvent> run(Flux<Reading> readings) {
        Flux<SignalEvent> owed = Flux.fromIterable(members.values()).concatMap(Member::events, 0);
        // Without prefetch, and with an error held back until the events before it are out.
        Flux<SignalEvent> answers = readings.concatMapDelayError(this::answer, false, 0);
        return Flux.concat(owed, answers, Flux.defer(this::complete)).onErrorStop();
    }

    private Flux<SignalEvent> answer(Reading reading) {
        Member member;
        try {
            member = admit(reading);
        } catch (BadReadingException refusal) {
            operator.handler.accept(refusal);
            return Flux.empty();
        }
        if (!warned && member.sensor.differentiatesJump()) {
            warned = true;
            LOG.log(
                    Level.WARNING,
                    "the kernel takes a derivative, and the signal jumps from 0 at its start, " + reading
                            + "; if it was at rest before, set baselineFirst() or baseline()");
        }
        return member.events();
    }

    /** A key counts only once a reading of it was accepted, so that rubbish cannot fill the map. */
    private Member admit(Reading reading) {
        Member member = members.get(reading.key());
        if (member == null) {
            if (members.size() >= operator.maxKeys) {
                throw new BadReadingException(
                        Reason.TOO_MANY_KEYS, reading, "a new key is over the limit of " + operator.maxKeys);
            }
            member = new Member(operator.plan.newSensor(reading.key()));
            member.sensor.accept(reading);
            members.put(reading.key(), member);
        } else if (!member.sensor.covers(reading)) {
            long before = member.sensor.absentRows();
            member.sensor.accept(reading);
            absentRows += member.sensor.absentRows() - before;
        }
        return member;
    }

    private Flux<SignalEvent> complete() {
        if (absentRows > 0) {
            LOG.log(Level.WARNING, "absent readings that the interpolation bridged: " + absentRows);
        }
        Flux<Member> all = Flux.fromIterable(members.values());
        if (everySteps != NO_SNAPSHOTS) {
            return all.map(member -> member.sensor.snapshot());
        }
        return all.doOnNext(member -> member.sensor.finish()).concatMap(Member::events, 0);
    }

    private final class Member {
        final Sensor sensor;
        private long savedSteps;
        private boolean snapshotIsDue;

        Member(Sensor sensor) {
            this.sensor = sensor;
            this.savedSteps = sensor.steps();
        }

        /** All that the sensor can give now. The usual single output needs no inner subscription. */
        Flux<SignalEvent> events() {
            SignalEvent first = next();
            if (first == null) {
                return Flux.empty();
            }
            if (!snapshotIsDue && !sensor.isWaiting()) {
                return Flux.just(first);
            }
            return Flux.generate(() -> true, (isFirst, sink) -> {
                SignalEvent event = isFirst ? first : next();
                if (event == null) {
                    sink.complete();
                } else {
                    sink.next(event);
                }
                return false;
            });
        }

        private @Nullable SignalEvent next() {
            if (snapshotIsDue) {
                snapshotIsDue = false;
                savedSteps = sensor.steps();
                return sensor.snapshot();
            }
            Reading output = sensor.poll();
            snapshotIsDue = output != null
                    && everySteps != NO_SNAPSHOTS
                    && sensor.steps() / everySteps > savedSteps / everySteps;
            return output;
        }
    }
}
