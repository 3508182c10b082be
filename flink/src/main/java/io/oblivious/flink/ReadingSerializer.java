package io.oblivious.flink;

import io.oblivious.signal.Reading;
import java.io.IOException;
import java.time.Instant;
import java.util.Arrays;
import org.apache.flink.api.common.typeutils.SimpleTypeSerializerSnapshot;
import org.apache.flink.api.common.typeutils.TypeSerializerSnapshot;
import org.apache.flink.api.common.typeutils.base.InstantSerializer;
import org.apache.flink.api.common.typeutils.base.TypeSerializerSingleton;
import org.apache.flink.api.common.typeutils.base.array.DoublePrimitiveArraySerializer;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;
import org.apache.flink.types.StringValue;

/** Stores a reading as its key, its values, whether its time is an instant, and that time. */
final class ReadingSerializer extends TypeSerializerSingleton<Reading> {
    static final ReadingSerializer INSTANCE = new ReadingSerializer();

    private static final long serialVersionUID = 1;

    @Override
    public boolean isImmutableType() {
        return true;
    }

    @Override
    public Reading createInstance() {
        return Reading.of(Instant.EPOCH);
    }

    @Override
    public Reading copy(Reading from) {
        return from;
    }

    @Override
    public Reading copy(Reading from, Reading reuse) {
        return from;
    }

    @Override
    public void copy(DataInputView source, DataOutputView target) throws IOException {
        serialize(deserialize(source), target);
    }

    @Override
    public int getLength() {
        return -1;
    }

    @Override
    public void serialize(Reading reading, DataOutputView target) throws IOException {
        double[] values = new double[reading.columns()];
        Arrays.setAll(values, reading::value);
        StringValue.writeString(reading.key(), target);
        DoublePrimitiveArraySerializer.INSTANCE.serialize(values, target);
        target.writeBoolean(reading.hasInstant());
        if (reading.hasInstant()) {
            InstantSerializer.INSTANCE.serialize(reading.instant(), target);
        } else {
            target.writeDouble(reading.time());
        }
    }

    @Override
    public Reading deserialize(DataInputView source) throws IOException {
        String key = StringValue.readString(source);
        double[] values = DoublePrimitiveArraySerializer.INSTANCE.deserialize(source);
        return source.readBoolean()
                ? Reading.of(key, InstantSerializer.INSTANCE.deserialize(source), values)
                : Reading.of(key, source.readDouble(), values);
    }

    @Override
    public Reading deserialize(Reading reuse, DataInputView source) throws IOException {
        return deserialize(source);
    }

    @Override
    public TypeSerializerSnapshot<Reading> snapshotConfiguration() {
        return new Saved();
    }

    /** What a checkpoint keeps of the serializer. Flink stores this class's name, and makes it by reflection. */
    public static final class Saved extends SimpleTypeSerializerSnapshot<Reading> {
        public Saved() {
            super(() -> INSTANCE);
        }
    }
}
