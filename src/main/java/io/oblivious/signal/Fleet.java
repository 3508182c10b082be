package io.oblivious.signal;

import io.oblivious.signal.BadReadingException.Reason;
import java.lang.System.Logger.Level;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One subscription to a {@link SignalOperator}: its sensors by key, and the order of their events. */
final class Fleet implements Relay.Machine<Reading, SignalEvent> {
    static final long NO_SNAPSHOTS = 0;

    private static final System.Logger LOG = System.getLogger(SignalOperator.class.getName());

    private final SignalOperator operator;
    private final long everySteps;
    private final Map<String, Member> members = new LinkedHashMap<>();

    /** The sensors that have yet to give what they owe from their snapshots, or at the end, their last events. */
    private Iterator<Member> round;

    /** The sensor whose events come next. */
    private @Nullable Member current;

    private long absentRows;
    private boolean warned;
    private boolean ended;

    Fleet(SignalOperator operator, long everySteps) {
        this.operator = operator;
        this.everySteps = everySteps;
        operator.saved.forEach(snapshot -> members.put(snapshot.key(), new Member(operator.plan.resume(snapshot))));
        round = members.values().iterator();
    }

    @Override
    public void accept(Reading reading) {
        Member member;
        try {
            member = admit(reading);
        } catch (BadReadingException refusal) {
            operator.handler.accept(refusal);
            return;
        }
        current = member;
        if (!warned && member.sensor.differentiatesJump()) {
            warned = true;
            LOG.log(
                    Level.WARNING,
                    "the kernel takes a derivative, and the signal jumps from 0 at its start, " + reading
                            + "; if it was at rest before, set baselineFirst() or baseline()");
        }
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

    @Override
    public void end() {
        if (absentRows > 0) {
            LOG.log(Level.WARNING, "absent readings that the interpolation bridged: " + absentRows);
        }
        ended = true;
        round = members.values().iterator();
    }

    @Override
    public @Nullable SignalEvent poll() {
        SignalEvent event = current == null ? null : current.next();
        while (event == null && round.hasNext()) {
            current = round.next();
            if (ended) {
                current.end();
            }
            event = current.next();
        }
        if (event == null) {
            current = null;
        }
        return event;
    }

    private final class Member {
        final Sensor sensor;
        private long savedSteps;
        private boolean snapshotIsDue;

        Member(Sensor sensor) {
            this.sensor = sensor;
            this.savedSteps = sensor.steps();
        }

        void end() {
            if (everySteps == NO_SNAPSHOTS) {
                sensor.finish();
            } else {
                snapshotIsDue = true;
            }
        }

        @Nullable
        SignalEvent next() {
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
