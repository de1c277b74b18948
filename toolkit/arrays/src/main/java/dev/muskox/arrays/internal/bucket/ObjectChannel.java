package dev.muskox.arrays.internal.bucket;

import dev.muskox.arrays.internal.store.S3Objects;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.NonWritableChannelException;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.NoSuchFileException;

/** Reads one version of an object by ranges, which grow while it is read straight through. */
final class ObjectChannel implements SeekableByteChannel {
    private static final int FIRST_RANGE = 1 << 20;
    private static final int LONGEST_RANGE = 16 << 20;

    final S3Objects.Head head;
    private final BucketPath path;
    private byte[] range = {};
    private long start;
    private long position;
    private boolean open = true;

    ObjectChannel(BucketPath path) throws IOException {
        this.path = path;
        head = BucketFiles.head(path).orElseThrow(() -> new NoSuchFileException(path.toString()));
    }

    @Override
    public int read(ByteBuffer into) {
        if (position >= size()) {
            return -1;
        }
        if (position < start || position >= start + range.length) {
            int length =
                    Math.clamp(position == start + range.length ? 4L * range.length : 0, FIRST_RANGE, LONGEST_RANGE);
            range = path.bucket().objects.read(path.key(), head, position, (int) Math.min(length, size() - position));
            start = position;
        }
        int count = Math.min(into.remaining(), (int) (start + range.length - position));
        into.put(range, (int) (position - start), count);
        position += count;
        return count;
    }

    @Override
    public long position() {
        return position;
    }

    @Override
    public SeekableByteChannel position(long to) {
        position = to;
        return this;
    }

    @Override
    public long size() {
        return head.size();
    }

    @Override
    public int write(ByteBuffer from) {
        throw new NonWritableChannelException();
    }

    @Override
    public SeekableByteChannel truncate(long size) {
        throw new NonWritableChannelException();
    }

    @Override
    public boolean isOpen() {
        return open;
    }

    @Override
    public void close() {
        open = false;
    }
}
