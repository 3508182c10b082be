package io.oblivious.signal;

import java.util.ArrayDeque;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Subscription;
import reactor.core.CoreSubscriber;
import reactor.core.publisher.Flux;
import reactor.core.publisher.FluxOperator;
import reactor.core.publisher.Operators;
import reactor.util.context.Context;

/**
 * One subscription to an operator that gives any number of outputs for each input. No input is requested ahead of the
 * demand, and an error from the source comes after the outputs that were due. Reactor's {@code concatMap} can do the
 * same, but its inner subscription for each input costs more than a step of the convolution.
 */
final class Relay<T, R> implements CoreSubscriber<T>, Subscription {
    /** What is relayed. One thread calls it at a time, and polls it dry before each of the other two calls. */
    interface Machine<T, R> {
        void accept(T input);

        /** No input will follow. */
        void end();

        @Nullable
        R poll();
    }

    private final Machine<T, R> machine;
    private final CoreSubscriber<? super R> downstream;
    private final AtomicLong requested = new AtomicLong();

    /** Calls of {@link #drain} that have not been served. The thread that raises it from 0 serves them all. */
    private final AtomicInteger calls = new AtomicInteger();

    private volatile Subscription upstream = Operators.emptySubscription();
    private volatile @Nullable T inbox;
    private volatile @Nullable Throwable error;
    private volatile boolean sourceIsDone;
    private volatile boolean stopped;

    /** The demand is unbounded and has been passed on, so the machine is {@link #onNext}'s until the source is done. */
    private volatile boolean direct;

    // Only the source touches these. A subscriber that feeds it makes it signal from within onNext, which must wait.
    private final Queue<T> fedBack = new ArrayDeque<>(0);
    private boolean relaying;
    private boolean endIsFedBack;

    // Only the thread that drains touches these.
    private @Nullable R due;
    private long emitted;
    private boolean awaitsInput;
    private boolean ended;

    private Relay(Machine<T, R> machine, CoreSubscriber<? super R> downstream) {
        this.machine = machine;
        this.downstream = downstream;
    }

    /** Runs a source through a new machine for each subscription. */
    static <T, R> Flux<R> through(Flux<T> inputs, Supplier<? extends Machine<T, R>> machines) {
        Flux<R> outputs = new FluxOperator<T, R>(inputs) {
            @Override
            public void subscribe(CoreSubscriber<? super R> subscriber) {
                source.subscribe(new Relay<>(machines.get(), subscriber));
            }
        };
        // An onErrorContinue downstream would have the source drop inputs unseen.
        return outputs.onErrorStop();
    }

    @Override
    public Context currentContext() {
        return downstream.currentContext();
    }

    @Override
    public void onSubscribe(Subscription subscription) {
        upstream = subscription;
        downstream.onSubscribe(this);
    }

    @Override
    public void onNext(T input) {
        if (!direct) {
            inbox = input;
            drain();
        } else if (relaying) {
            fedBack.add(input);
        } else {
            relay(input);
        }
    }

    private void relay(T first) {
        relaying = true;
        try {
            for (T input = first; input != null && !stopped; input = fedBack.poll()) {
                machine.accept(input);
                for (R output = machine.poll(); output != null; output = stopped ? null : machine.poll()) {
                    downstream.onNext(output);
                }
            }
        } catch (Throwable fault) {
            fail(fault);
        }
        relaying = false;
        if (endIsFedBack) {
            onComplete();
        }
    }

    @Override
    public void onError(Throwable fault) {
        error = Objects.requireNonNull(fault);
        onComplete();
    }

    @Override
    public void onComplete() {
        if (relaying) {
            endIsFedBack = true;
        } else {
            sourceIsDone = true;
            drain();
        }
    }

    @Override
    public void request(long count) {
        if (Operators.validate(count)) {
            requested.accumulateAndGet(count, Operators::addCap);
            drain();
        }
    }

    @Override
    public void cancel() {
        stopped = true;
        upstream.cancel();
    }

    private void drain() {
        for (int left = calls.getAndIncrement() == 0 ? 1 : 0; left > 0; left = calls.addAndGet(-left)) {
            try {
                while (!stopped && advance()) {
                    // Each turn may have brought an input or more demand.
                }
            } catch (Throwable fault) {
                fail(fault);
            }
        }
    }

    /** Does the next thing that there is to do, or tells that it takes another signal. */
    private boolean advance() {
        // Read before the inbox, so that the last input is not missed.
        boolean isLast = sourceIsDone;
        if (direct && !isLast) {
            return false;
        }
        R output = due != null ? due : machine.poll();
        T input = inbox;
        if (output != null) {
            return offer(output);
        } else if (input != null) {
            inbox = null;
            awaitsInput = false;
            machine.accept(input);
        } else if (isLast) {
            finish();
        } else if (awaitsInput || emitted == requested.get()) {
            return false;
        } else {
            awaitsInput = true;
            direct = requested.get() == Long.MAX_VALUE;
            upstream.request(direct ? Long.MAX_VALUE : 1);
        }
        return true;
    }

    private boolean offer(R output) {
        if (emitted == requested.get()) {
            due = output;
            return false;
        }
        due = null;
        emitted++;
        downstream.onNext(output);
        return true;
    }

    private void finish() {
        Throwable fault = error;
        if (fault != null) {
            stopped = true;
            downstream.onError(fault);
        } else if (ended) {
            stopped = true;
            downstream.onComplete();
        } else {
            ended = true;
            machine.end();
        }
    }

    private void fail(Throwable fault) {
        stopped = true;
        downstream.onError(Operators.onOperatorError(upstream, fault, currentContext()));
    }
}
