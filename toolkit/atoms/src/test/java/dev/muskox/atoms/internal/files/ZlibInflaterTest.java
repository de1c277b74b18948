package dev.muskox.atoms.internal.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.management.ThreadMXBean;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.util.Random;
import java.util.zip.DeflaterOutputStream;
import org.junit.jupiter.api.Test;

class ZlibInflaterTest {
    private static byte[] compressed(byte[] piece, int times) throws IOException {
        var bytes = new ByteArrayOutputStream();
        try (var out = new DeflaterOutputStream(bytes)) {
            for (int i = 0; i < times; i++) {
                out.write(piece);
            }
        }
        return bytes.toByteArray();
    }

    @Test
    void aRecordPastTheLimitIsRefusedWithoutTakingItsMemory() throws IOException {
        byte[] huge = compressed(new byte[1 << 20], 257);
        byte[] longer = new byte[300_000];
        new Random(0).nextBytes(longer);
        var threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        try (var inflation = new ZlibInflater()) {
            long before = threads.getCurrentThreadAllocatedBytes();
            assertThatThrownBy(() -> inflation.of(huge)).hasMessageContaining("limit of 256 MB");
            assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(50 << 20);
            assertThat(inflation.of(compressed(longer, 1))).isEqualTo(ByteBuffer.wrap(longer));
        }
    }
}
