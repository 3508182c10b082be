package io.oblivious.cli.table;

import io.oblivious.cli.console.Failure;
import java.io.IOException;
import java.io.Reader;
import java.nio.CharBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Text that is handed out in whole lines, so that no parser waits in mid-row, or sees half of a number. */
final class Lines extends Reader {
    /** The most characters in a row. */
    static final int LONGEST = 1 << 20;

    private static final int LOOK_AHEAD = 1 << 22;

    private final Decoder decoder;
    private final boolean dropsUnendedLine;

    // The text from position to whole is whole lines, and that from there to limit has no line end yet.
    private char[] text = new char[2 * Decoder.CHUNK];
    private int position;
    private int whole;
    private int limit;

    private boolean ended;
    private boolean afterReturn;
    private long number;

    /** A line is over {@link #LONGEST}. Its catcher knows which. */
    static final class TooLong extends IOException {
        private static final long serialVersionUID = 1;
    }

    Lines(Decoder decoder, boolean dropsUnendedLine) {
        this.decoder = decoder;
        this.dropsUnendedLine = dropsUnendedLine;
    }

    static Failure tooLong(long line) {
        return Failure.atLine(
                line, "the row is over the limit of 1 MiB; check that the input is text, and that its quotes close");
    }

    /** The number of the last line that {@link #line()} gave. */
    long number() {
        return number;
    }

    boolean droppedUnendedLine() {
        return ended && whole < limit;
    }

    /** The next line without its end, or null. */
    @Nullable
    String line() {
        try {
            if (!demand()) {
                return null;
            }
        } catch (TooLong e) {
            throw tooLong(number + 1);
        }
        int from = position;
        while (position < whole && !isLineEnd(text[position])) {
            position++;
        }
        number++;
        if (position - from > LONGEST) {
            throw tooLong(number);
        }
        String line = new String(text, from, position - from);
        afterReturn = position < whole && text[position++] == '\r';
        return line.startsWith("\ufeff") ? line.substring(1) : line;
    }

    /** Makes lines that {@link #line()} gave, each with a line end, the next to be read. */
    void unread(String lines, long firstNumber) {
        char[] joined = new char[lines.length() + text.length];
        lines.getChars(0, lines.length(), joined, 0);
        System.arraycopy(text, position, joined, lines.length(), limit - position);
        if (afterReturn) {
            // The line feed that may follow still belongs to this line end.
            joined[lines.length() - 1] = '\r';
        }
        whole += lines.length() - position;
        limit += lines.length() - position;
        position = 0;
        text = joined;
        afterReturn = false;
        number = firstNumber - 1;
    }

    /** Up to some megabytes of the lines to come, as far as they can be had without waiting. */
    CharSequence ahead() {
        while (!ended && limit - position < LOOK_AHEAD && decoder.isReady()) {
            fill();
        }
        return CharBuffer.wrap(text, position, whole - position);
    }

    @Override
    public int read(char[] into, int offset, int length) throws TooLong {
        if (!demand()) {
            return -1;
        }
        int count = Math.min(length, whole - position);
        System.arraycopy(text, position, into, offset, count);
        position += count;
        return count;
    }

    private boolean demand() throws TooLong {
        while (position == whole || afterReturn) {
            if (position < whole) {
                position += text[position] == '\n' ? 1 : 0;
                afterReturn = false;
            } else if (limit - position > LONGEST) {
                throw new TooLong();
            } else if (ended) {
                return false;
            } else {
                fill();
            }
        }
        return true;
    }

    private void fill() {
        if (position > 0) {
            System.arraycopy(text, position, text, 0, limit - position);
            whole -= position;
            limit -= position;
            position = 0;
        }
        if (text.length - limit < Decoder.CHUNK) {
            text = Arrays.copyOf(text, limit + Math.max(Decoder.CHUNK, limit / 2));
        }
        int count = decoder.read(text, limit);
        if (count < 0) {
            ended = true;
            whole = dropsUnendedLine ? whole : limit;
            return;
        }
        int end = limit + count;
        while (end > limit && !isLineEnd(text[end - 1])) {
            end--;
        }
        whole = end > limit ? end : whole;
        limit += count;
    }

    private static boolean isLineEnd(char c) {
        return c == '\n' || c == '\r';
    }

    @Override
    public void close() {}
}
